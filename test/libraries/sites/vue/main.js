import { createApp, h, ref } from "vue";
import { createRouter, createWebHistory, RouterLink, RouterView } from "vue-router";

const Products = {
  setup() {
    const products = ref([]);
    void fetch("/api/products").then(async (response) => (products.value = await response.json()));
    return () => products.value.map(({ id, name }) => h(RouterLink, { to: `/products/${id}` }, () => name));
  },
};

const routes = [
  { path: "/", component: Products },
  { path: "/products/:id", component: () => import("./product.js"), props: true },
];

createApp(RouterView)
  .use(createRouter({ history: createWebHistory(), routes }))
  .mount("#root");
