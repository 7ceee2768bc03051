import { h, onMounted, Transition } from "vue";

export default {
  props: ["id"],
  setup({ id }) {
    const report = () => navigator.sendBeacon("/api/events", `${document.visibilityState} ${id}`);
    const onClick = () => fetch("/api/events", { method: "POST", body: `buy ${id}` });
    onMounted(() => document.addEventListener("visibilitychange", report));
    return () => h(Transition, { appear: true }, () => h("button", { id: "buy", onClick }, "Buy"));
  },
};
