import { createRoot } from "react-dom/client";
import { createBrowserRouter, Link, NavLink, Outlet, useLoaderData } from "react-router";
import { RouterProvider } from "react-router/dom";
import { load, money } from "./shared.js";
import "./style.css";

function Layout() {
  return (
    <>
      <nav>
        <NavLink to="/">Orders</NavLink>
      </nav>
      <main>
        <Outlet />
      </main>
    </>
  );
}

function Orders() {
  return (
    <table>
      <tbody>
        {useLoaderData().map(({ id, status, total }) => (
          <tr key={id} className={status}>
            <td>
              <Link id={`order-${id}`} to={`/orders/${id}`}>
                Order {id}
              </Link>
            </td>
            <td>{status}</td>
            <td>{money(total)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

const router = createBrowserRouter([
  {
    Component: Layout,
    HydrateFallback: () => <p>Loading</p>,
    children: [
      { index: true, Component: Orders, loader: () => load("/api/orders") },
      { path: "orders/:id", lazy: () => import("./order.jsx") },
    ],
  },
]);

createRoot(document.getElementById("root")).render(<RouterProvider router={router} />);
