import type { Duplex } from "node:stream";
import { extension, PerMessageDeflate, Receiver, Sender } from "ws";
import type { Frame } from "../agent/network.ts";
import { toUint8Array } from "../infra/bytes.ts";

const DEFLATE = "permessage-deflate";
const NO_CODE = 1005;

export interface Framing {
  readonly isServer: boolean;
  /** The `Sec-WebSocket-Extensions` of the handshake's response. */
  readonly extensions: string | null;
  /** The most bytes that one message may have. */
  readonly maxPayload: number;
  readonly onFrame: (frame: Frame) => void;
}

function agreedExtensions({ isServer, extensions, maxPayload }: Framing): Record<string, PerMessageDeflate> {
  const agreed = extensions && extension.parse(extensions)[DEFLATE];
  if (!agreed) return {};
  const deflate = new PerMessageDeflate({ isServer, maxPayload });
  deflate.accept(agreed);
  return { [DEFLATE]: deflate };
}

/**
 * Speaks WebSocket on a real socket whose handshake is over, and answers pings. A bad frame destroys the socket.
 * `ended` settles once every frame that came before the socket's end has been given to `onFrame`.
 */
export function speakFrames(
  socket: Duplex,
  framing: Framing,
): { send: (frame: Frame) => void; ended: Promise<void> } {
  const { isServer, maxPayload, onFrame } = framing;
  const extensions = agreedExtensions(framing);
  const [sender, mask] = [new Sender(socket, extensions), !isServer];
  const receiver = new Receiver({ isServer, extensions, maxPayload })
    .on("message", (data: Buffer, isBinary: boolean) =>
      onFrame({ type: isBinary ? "binary" : "text", data: new Uint8Array(data) }),
    )
    .on("conclude", (code: number, reason: Buffer) => {
      socket.unpipe(receiver).resume();
      onFrame({ type: "close", code: code === NO_CODE ? null : code, reason: reason.toString() });
    })
    .on("ping", (data: Buffer) => sender.pong(data, mask));
  const ended = new Promise<void>((resolve, reject) => {
    receiver.on("error", (error) => socket.destroy(error));
    socket.on("error", reject).on("close", () => receiver.end(() => resolve()));
  });
  socket.pipe(receiver, { end: false });
  const send = (frame: Frame) =>
    frame.type === "close"
      ? sender.close(frame.code ?? undefined, frame.reason, mask)
      : sender.send(toUint8Array(frame.data), {
          binary: frame.type === "binary",
          mask,
          fin: true,
          compress: false,
        });
  return { send, ended };
}
