import { workerData } from "node:worker_threads";
import { type LiveEvent, type Order, type Report, realTime, type ThreadData } from "./protocol.ts";
import { transfer } from "./transfer.ts";

const { port, bell } = workerData as ThreadData;
const running = new Map<number, AbortController>();

function report(id: number, event: LiveEvent): void {
  port.postMessage({ id, time: realTime(), event } satisfies Report);
  Atomics.add(bell, 0, 1);
  Atomics.notify(bell, 0);
}

port.on("message", ({ id, request }: Order) => {
  if (request === null) return running.get(id)?.abort();
  const controller = new AbortController();
  running.set(id, controller);
  void transfer(request, controller, (event) => report(id, event)).finally(() => running.delete(id));
});
