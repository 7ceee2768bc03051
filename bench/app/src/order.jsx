import { useEffect } from "react";
import { useLoaderData } from "react-router";
import { load, money } from "./shared.js";

export const loader = ({ params }) => load(`/api/orders/${params.id}`);

export function Component() {
  const { id, lines } = useLoaderData();
  const total = lines.reduce((sum, { price }) => sum + price, 0);
  useEffect(() => {
    document.title = `Order ${id}`;
  }, [id]);
  return (
    <section>
      <ul>
        {lines.map(({ item, price }) => (
          <li key={item}>
            {item}: {money(price)}
          </li>
        ))}
      </ul>
      <p id="total" style={{ fontWeight: 600 }}>
        {money(total)}
      </p>
    </section>
  );
}
