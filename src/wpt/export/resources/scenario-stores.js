// Cookies and storage in a scenario exported by uasim. See scenario-helper.sub.js.

/** Reaches each origin's stores from a tab of its own, in which the origin is first-party. */
class Stores {
  constructor(web) {
    this.web = web;
  }

  /** Runs a function at one of WPT's origins, in a page that is no part of the scenario. */
  async #visit(origin, fn, ...args) {
    const url = `${origin}${this.web.handler}`;
    const tab = this.web.newTab(url);
    await tab.arrives(this.web.fromWpt(url));
    const result = await tab.run(fn, ...args);
    await tab.close();
    return result;
  }

  /** Has the server set some cookies, and gives the Cookie header that it was sent. */
  #exchange(url, setCookies) {
    const post = async (_, body) => (await fetch(location.href, { method: "POST", body })).json();
    return this.#visit(this.web.origins[new URL(url).origin], post, JSON.stringify({ setCookies }));
  }

  setCookies(url, lines) {
    return this.#exchange(
      url,
      lines.map((line) => this.web.toWpt(line)),
    );
  }

  async expectCookies(url, { count, values = {} }) {
    await this.web.sleep(QUIET_TIME);
    const { cookie } = await this.#exchange(url, []);
    const pairs = cookie ? cookie.split("; ").map((pair) => /^(?:([^=]*)=)?(.*)$/.exec(pair).slice(1)) : [];
    if (count !== undefined) assert_equals(pairs.length, count, `count of the cookies for ${url}`);
    const stored = Object.fromEntries(pairs.toReversed().map(([name = "", value]) => [name, value]));
    this.web.compare(stored, values, `the cookies for ${url}`);
  }

  setStorage(origin, items = {}) {
    const store = (_, entries) => entries.forEach(([name, value]) => localStorage.setItem(name, value));
    return this.#visit(this.web.origins[origin], store, Object.entries(items));
  }

  async expectStorage(origin, items) {
    await this.web.sleep(QUIET_TIME);
    const read = (_, names) => Object.fromEntries(names.map((name) => [name, localStorage.getItem(name)]));
    const stored = await this.#visit(this.web.origins[origin], read, Object.keys(items));
    this.web.compare(stored, items, `the local storage of ${origin}`);
  }

  /**
   * Stores are partitioned by the top-level site, and by whether a cross-site frame lies between. So under each site,
   * every origin is loaded in a frame, with the site's own origins inside it. Each of these frames clears its stores.
   */
  async clear() {
    const load = (_, urls) =>
      Promise.all(
        urls.map(
          (src) =>
            new Promise((onload) =>
              document.body.append(Object.assign(document.createElement("iframe"), { src, onload })),
            ),
        ),
      ).then(() => {});
    const origins = this.web.sites.flat();
    for (const own of this.web.sites) {
      const urlOf = (origin, inner = []) =>
        [
          `${origin}${this.web.handler}&clear`,
          ...inner.map((one) => `frame=${encodeURIComponent(urlOf(one))}`),
        ].join("&");
      const embeddable = origins.filter(
        (origin) => own[0].startsWith("http:") || origin.startsWith("https:"),
      );
      await this.#visit(
        own[0],
        load,
        embeddable.map((origin) => urlOf(origin, own.includes(origin) ? [] : own)),
      );
    }
  }
}

self.Stores = Stores;
