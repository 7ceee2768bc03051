import { createRoot } from "react-dom/client";
import { createBrowserRouter, Link, RouterProvider, useLoaderData } from "react-router";
import "./shop.css";

function Products() {
  return (
    <ul>
      {useLoaderData().map(({ id, name }) => (
        <li key={id}>
          <Link to={`/products/${id}`}>{name}</Link>
        </li>
      ))}
    </ul>
  );
}

const router = createBrowserRouter([
  { path: "/", Component: Products, loader: () => fetch("/api/products"), HydrateFallback: () => null },
  { path: "/products/:id", lazy: () => import("./product.jsx") },
]);

createRoot(document.getElementById("root")).render(<RouterProvider router={router} />);
