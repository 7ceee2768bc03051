import { useEffect } from "react";
import { useParams } from "react-router";

export function Component() {
  const { id } = useParams();
  useEffect(() => {
    const report = () => navigator.sendBeacon("/api/events", `${document.visibilityState} ${id}`);
    document.addEventListener("visibilitychange", report);
    return () => document.removeEventListener("visibilitychange", report);
  }, [id]);
  return (
    <button id="buy" className="buy" onClick={() => fetch("/api/events", { method: "POST", body: `buy ${id}` })}>
      Buy
    </button>
  );
}
