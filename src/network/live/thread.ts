import { workerData } from "node:worker_threads";
import { type LiveEvent, type Order, type Report, realTime, type ThreadData } from "./protocol.ts";
import { Transfer } from "./transfer.ts";

const { port, bell } = workerData as ThreadData;
const running = new Map<number, Transfer>();

function report(id: number, event: LiveEvent): void {
  port.postMessage({ id, time: realTime(), event } satisfies Report);
  Atomics.add(bell, 0, 1);
  Atomics.notify(bell, 0);
}

port.on("message", ({ id, ...order }: Order) => {
  if (order.type === "hang-up") return running.get(id)?.hangUp();
  if (order.type === "frame") return running.get(id)?.send(order.frame);
  if (order.type !== "open") return running.get(id)?.liftTimeout();
  const transfer = new Transfer(order.request, (event) => report(id, event));
  running.set(id, transfer);
  void transfer.run().finally(() => running.delete(id));
});
