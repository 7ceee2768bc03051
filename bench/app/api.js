/** What the app's server answers, by path. */
export const api = {
  "/api/orders": Array.from({ length: 20 }, (_, index) => ({
    id: index + 1,
    status: index % 4 === 0 ? "late" : "sent",
    total: 1250 * (index + 1),
  })),
  "/api/orders/7": {
    id: 7,
    lines: [
      { item: "Kettle", price: 4999 },
      { item: "Teapot", price: 3751 },
    ],
  },
};

/** What both tests read off the page at the end, and what it must be. */
export const readPage = `[location.pathname, document.title, document.querySelector("#total").textContent].join()`;
export const expected = "/orders/7,Order 7,$87.50";
