/** Scripts that cause the reason codes which need a page. `/held` is never answered. */
export const pageCases = {
  "set-has-src": `document.body.append(Object.assign(document.createElement("script"), { type: "speculationrules", src: "/r" }))`,
  sandboxed: `document.body.innerHTML = "<iframe sandbox srcdoc='<script>0</script>'></iframe>"`,
  "sync-fetch-unanswered": `const request = new XMLHttpRequest(); request.open("GET", "/held", false); request.send()`,
  "not-modelled": "scrollTo(0, 1)",
  "timer-never-ran": "onpagehide = () => setTimeout(() => {}); location.reload()",
};
