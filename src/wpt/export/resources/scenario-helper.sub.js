// Plays a scenario exported by uasim. Tests speak of the scenario's own URLs. Each of those is served by
// scenario-server.py on one of WPT's origins, with its path as the handler's query, and is translated back wherever a
// test looks at it. In scripts, markup and headers, "/~/" stands where a path begins.

const SITES = ["{{host}}", "{{hosts[alt][]}}"];
const PORTS = {
  "http:": ["{{ports[http][0]}}", "{{ports[http][1]}}"],
  "https:": ["{{ports[https][0]}}", "{{ports[https][1]}}"],
};
const SERVER_PATH = new URL("scenario-server.py", document.currentScript.src).pathname;
const ORIGIN = /https?:\/\/[a-z\d][\w.-]*(?::\d+)?/gi;

/** How long a request that must not come is given to come, and a response to have its effects. */
const QUIET_TIME = 300;

/**
 * A URL that ends in `*` takes any rest, and one with no query takes any query. A pattern's `rest` is a regular
 * expression for what follows its `url`.
 */
function matchesUrl(pattern, actual) {
  const {
    url,
    prefix,
    rest = "",
  } = typeof pattern === "string"
    ? { url: pattern.replace(/\*$/, ""), prefix: pattern.endsWith("*") }
    : pattern;
  if (!prefix) return [actual, actual.split("?")[0]].includes(url);
  return actual.startsWith(url) && new RegExp(rest).test(actual.slice(url.length));
}

const fits = (entry, pattern, method) =>
  (!method || entry.method === method) && matchesUrl(pattern, entry.url);

class Web {
  /**
   * `origins` gives each origin's subdomain, site and port among WPT's. The first route that fits answers. `documents`
   * are served as documents to any request. With `clearsStores`, the test begins and ends with no cookies or storage.
   */
  static async create(test, { origins, routes = [], documents = [], clearsStores = false }) {
    const web = new Web(origins);
    const translate = ([name, value]) => [name, name.toLowerCase() === "location" ? value : web.toWpt(value)];
    for (const response of routes.flatMap(({ responses }) => responses)) {
      response.headers = response.headers.map(translate);
      response.body &&= web.toWpt(response.body);
    }
    await web.control({ set: { routes, documents, origins: web.origins, script: web.script } });
    test.add_cleanup(async () => {
      await web.closeTabs();
      await web.control({ set: { isOver: true } });
      if (clearsStores) await web.stores.clear();
    });
    if (clearsStores) await web.stores.clear();
    return web;
  }

  constructor(placement) {
    Object.assign(this, { placement, now: 0, origins: {}, tabs: [], claimed: new Set() });
    this.handler = `${SERVER_PATH}?${token()}`;
    this.script = `<script>(${String(documentScript)})("${this.handler}")</script>`;
    this.stores = new Stores(this);
    const sites = {};
    for (const [origin, [subdomain, site, port]] of Object.entries(placement)) {
      const at = (protocol) =>
        new URL(`${protocol}//${subdomain}.${SITES[site]}:${PORTS[protocol][port]}`).origin;
      const { protocol } = new URL(origin);
      this.origins[origin] = at(protocol);
      // Only a secure origin can clear a site's cookies.
      for (const scheme of [protocol, "https:"]) (sites[scheme + site] ??= new Set()).add(at(scheme));
    }
    this.sites = Object.values(sites).map((own) => [...own]);
  }

  /** Gives the server an order, and gets its log of requests and the documents that have made themselves known. */
  async control(order = {}) {
    return (await fetch(this.handler, { method: "POST", body: JSON.stringify(order) })).json();
  }

  urlFor(url) {
    return url.replace(/^[^/]*\/\/[^/]*/, (origin) => this.origins[origin] + this.handler);
  }

  toWpt(text) {
    const siteOf = (domain) =>
      Object.entries(this.placement).find(([origin]) =>
        `.${new URL(origin).hostname}`.endsWith(`.${domain}`),
      )?.[1][1];
    return text
      .replace(ORIGIN, (origin) => this.origins[origin] ?? origin)
      .replace(/(?<=;\s*domain=\.?)\w[\w.-]*/gi, (domain) => SITES[siteOf(domain)] ?? domain)
      .replaceAll("/~/", `${this.handler}/`);
  }

  fromWpt(text) {
    const own = (real) => Object.keys(this.origins).find((origin) => this.origins[origin] === real) ?? real;
    return text.replace(this.script, "").replaceAll(this.handler, "").replace(ORIGIN, own);
  }

  sleep(duration) {
    return new Promise((resolve) => step_timeout(resolve, duration));
  }

  /** The servers' delays run only here, so that no step races with one. Each answer is given time to have its effects. */
  async wait(duration) {
    const end = this.now + duration;
    while (this.now < end) {
      const dues = (await this.control()).log
        .map(({ due }) => due)
        .filter((due) => due > this.now && due <= end);
      const now = Math.min(end, ...dues);
      await this.sleep(now - this.now);
      await this.control({ set: { now } });
      this.now = now;
      if (dues.length > 0) await this.sleep(QUIET_TIME);
    }
  }

  /** Reads until `isDue` holds or patience runs out. */
  async until(read, isDue) {
    for (let tries = 0; ; tries++) {
      const value = await read();
      if (isDue(value) || tries === 50) return value;
      await this.sleep(100);
    }
  }

  /** The same, and then once more after a quiet time. */
  async poll(read, isDue) {
    await this.until(read, isDue);
    await this.sleep(QUIET_TIME);
    return read();
  }

  compare(actual, { headers = {}, ...fields }, name) {
    const own = (value = null) => (typeof value === "string" ? this.fromWpt(value) : value);
    for (const [key, value] of Object.entries(fields))
      assert_equals(own(actual[key]), value, `${key} of ${name}`);
    for (const [key, value] of Object.entries(headers))
      assert_equals(own(actual.headers?.[key]), value, `${key} header of ${name}`);
  }

  /** The newest document of a frame, or with null of any tab, that has this URL. Failing that, the newest of all. */
  async claimArrival(frame, url) {
    const read = async () =>
      (await this.control()).arrivals
        .map((arrival, index) => ({ ...arrival, index, url: this.fromWpt(arrival.url).split("#")[0] }))
        .filter((arrival) => arrival.frame === frame && !this.claimed.has(arrival.index));
    const arrivals = await this.until(read, (all) => all.some((arrival) => arrival.url === url));
    const found = arrivals.findLast((arrival) => arrival.url === url) ?? arrivals.at(-1);
    if (found) this.claimed.add(found.index);
    return found;
  }

  newTab(realUrl) {
    open(realUrl, "_blank", "noopener,noreferrer");
    this.tabs.push(new Navigable(this, null));
    return this.tabs.at(-1);
  }

  async open(url, { lands = url } = {}) {
    const tab = this.newTab(this.urlFor(url));
    await tab.arrives(lands);
    return tab;
  }

  /** Tells every document that a tab has had, since a browser that fails the test may be at any of them. */
  async closeTabs() {
    if (this.tabs.every(({ isClosed }) => isClosed) && this.tabs.length > 0) return;
    const tops = (await this.control()).arrivals.filter(({ frame }) => frame === null);
    const message = { receiver: token(), fn: "() => close()" };
    await Promise.all(tops.map(({ id }) => new RemoteContext(id).send(message)));
    await this.sleep(QUIET_TIME);
  }

  release(pattern) {
    return this.control({ release: pattern }).then(() => this.sleep(QUIET_TIME));
  }

  /** Waits for the servers to have had this many requests, and for their answers to have their effects. */
  async reached(count) {
    await this.until(
      () => this.control(),
      ({ log }) => log.length >= count,
    );
    await this.sleep(QUIET_TIME);
  }

  /** `each` has the fields of every match in turn. */
  async expectRequest(pattern, { method, count, atLeast = count, nth = -1, each = [], ...fields }) {
    const read = async () => (await this.control()).log.filter((entry) => fits(entry, pattern, method));
    const found = await this.poll(read, ({ length }) => length >= atLeast);
    const name = `${method ?? "the request to"} ${pattern.url ?? pattern}`;
    if (count === undefined) assert_greater_than_equal(found.length, atLeast, `count of ${name}`);
    else assert_equals(found.length, count, `count of ${name}`);
    const chosen = nth === "all" ? found : [found.at(nth > 0 ? nth - 1 : nth)];
    for (const entry of chosen) if (entry) this.compare(entry, fields, name);
    for (const [index, own] of each.entries())
      this.compare(found[index], own, `${name}, number ${index + 1}`);
  }

  /** The requests that fit any of some patterns, each with its method or null, are these and in this order. */
  async expectOrder(patterns, requests) {
    const read = async () =>
      (await this.control()).log.filter((entry) => patterns.some((one) => fits(entry, ...one)));
    const found = await this.poll(read, ({ length }) => length >= requests.length);
    assert_array_equals(
      found.map(({ method, url }) => `${method} ${url}`),
      requests,
      "the order of requests",
    );
  }
}

self.Web = Web;
