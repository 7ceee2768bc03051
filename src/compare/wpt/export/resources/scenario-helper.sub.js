// Plays a scenario exported by uasim. Tests speak of the scenario's own URLs. Each of those is served by
// scenario-server.py on one of WPT's origins, and is translated back wherever a test looks at it.

const SITES = ["{{host}}", "{{hosts[alt][]}}"];
const PORTS = {
  "http:": ["{{ports[http][0]}}", "{{ports[http][1]}}"],
  "https:": ["{{ports[https][0]}}", "{{ports[https][1]}}"],
};
const SERVER_PATH = new URL("scenario-server.py", document.currentScript.src).pathname;

/** How long a request that must not come is given to come. */
const QUIET_TIME = 300;

/** Runs in a scenario's document, with the methods of page-script.js. */
const act = async (script, verb, step) => {
  const frame = () => document.getElementsByName(step.name)[0];
  const own = {
    iframe: () => new Promise((resolve) => (script.iframe(step).onload = () => resolve())),
    setSource: () => void (frame().src = step.url),
    remove: () => frame().remove(),
    // The answer to the test goes out first.
    navigate: () => void setTimeout(() => script.navigate(step), 200),
    close: () => void setTimeout(() => close(), 200),
    state() {
      const { headers, text } = script.response(step);
      return { ...script.facts(step), headers: Object.fromEntries(headers ?? []), body: text };
    },
  };
  try {
    return { returned: await (own[verb] ?? script[verb])(step) };
  } catch ({ name, quota }) {
    return { threw: name, quota };
  }
};

/** A tab or a frame. */
class Navigable {
  constructor(web, parent) {
    Object.assign(this, { web, parent, id: token(), isClosed: false });
  }

  /** The URL from which the next document comes. That document takes this object's commands. */
  nextDocument(url) {
    this.remote = new RemoteContext(token());
    return `${this.web.urlFor(url)}&context=${this.remote.context_id}`;
  }

  act(verb, id, url, options = {}, remote = this.remote) {
    const source = `(...args) => (${String(act)})((self.script ??= (${String(pageScript)})()), ...args)`;
    return remote.execute_script(source, [verb, { ...options, as: id, name: id, url }]);
  }

  ready() {
    return this.remote.execute_script(() => {});
  }

  async iframe(url, attributes = {}) {
    const frame = new Navigable(this.web, this);
    const allow = attributes.allow && this.web.toWpt(attributes.allow);
    await this.act("iframe", frame.id, frame.nextDocument(url), { ...attributes, allow });
    return frame;
  }

  async navigate(url, { byParent = false } = {}) {
    const old = this.remote;
    if (byParent) await this.parent.act("setSource", this.id, this.nextDocument(url));
    else await this.act("navigate", null, this.nextDocument(url), {}, old);
    await this.ready();
  }

  remove() {
    return this.parent.act("remove", this.id);
  }

  async close() {
    this.isClosed = true;
    await this.act("close");
    await this.web.sleep(200 + QUIET_TIME);
  }

  load(url, element) {
    return this.act("load", token(), this.web.urlFor(url), element);
  }

  async sendBeacon(url, options, { returns }) {
    const { returned } = await this.act("sendBeacon", null, this.web.urlFor(url), options);
    assert_equals(returned, returns, `sendBeacon(${url})`);
  }

  async fetch(url, options = {}) {
    const handle = new Handle(this, `fetch(${url})`);
    await this.act("fetch", handle.id, this.web.urlFor(url), options);
    return handle;
  }

  /** A URL counts towards the quota, so a body of letters is cut by as much as its URL has grown, and says so. */
  async fetchLater(url, options = {}, { throws } = {}) {
    const handle = new Handle(this, `fetchLater(${url})`);
    const real = this.web.urlFor(url);
    const growth = real.length - url.split("#")[0].length;
    const note = `cut by ${growth};`;
    const bytes = options.body?.bytes - growth;
    const init = bytes >= note.length ? { ...options, body: { bytes, note } } : options;
    const { threw } = await this.act("fetchLater", handle.id, real, init);
    assert_equals(threw, throws, `what ${handle.name} throws`);
    return handle;
  }

  /** A request that is too large is told how much there is. */
  async expectQuota(origin, bytes) {
    const init = { method: "POST", body: { bytes: 1 << 20 } };
    const { quota } = await this.act("fetchLater", token(), this.web.urlFor(`${origin}/`), init);
    assert_equals(quota, bytes, `the quota for ${origin}`);
  }
}

/** A fetch or a deferred fetch. */
class Handle {
  constructor(owner, name) {
    Object.assign(this, { owner, name, id: token() });
  }

  abort() {
    return this.owner.act("abort", this.id);
  }

  async expect(wanted) {
    const read = async () => (await this.owner.act("state", this.id)).returned;
    const isDue = ({ state, activated }) =>
      wanted.state === "pending" || wanted.activated === false || (activated ?? state !== "pending");
    this.owner.web.compare(await this.owner.web.poll(read, isDue), wanted, this.name);
  }
}

class Web {
  /** `origins` gives each origin's subdomain, site and port among WPT's. The first route that fits answers. */
  static async create(test, { origins, routes = [] }) {
    const web = new Web(test, origins);
    const translate = ([name, value]) => [name, name.toLowerCase() === "location" ? value : web.toWpt(value)];
    for (const response of routes.flatMap(({ responses }) => responses))
      response.headers = response.headers.map(translate);
    await web.control({ set: { routes, origins: web.origins } });
    return web;
  }

  constructor(test, origins) {
    Object.assign(this, { test, run: token(), now: 0, origins: {} });
    for (const [origin, [subdomain, site, port]] of Object.entries(origins)) {
      const { protocol } = new URL(origin);
      this.origins[origin] = new URL(
        `${protocol}//${subdomain}.${SITES[site]}:${PORTS[protocol][port]}`,
      ).origin;
    }
  }

  async control(order) {
    const init = { method: "POST", body: JSON.stringify(order) };
    return (await fetch(`${SERVER_PATH}?run=${this.run}`, init)).json();
  }

  urlFor(url) {
    const [bare] = url.split("#");
    return `${this.origins[new URL(url).origin]}${SERVER_PATH}?run=${this.run}&url=${encodeURIComponent(bare)}`;
  }

  toWpt(text) {
    return text.replace(/https?:\/\/[\w.:-]+/g, (origin) => this.origins[origin] ?? origin);
  }

  fromWpt(text) {
    return text.replace(/(https?:\/\/[\w.:-]+)(\S*scenario-server\.py\S*)?/g, (whole, real, path) => {
      if (path) return new URL(whole).searchParams.get("url");
      return Object.keys(this.origins).find((origin) => this.origins[origin] === real) ?? real;
    });
  }

  sleep(duration) {
    return new Promise((resolve) => this.test.step_timeout(resolve, duration));
  }

  /** The servers' delays run only here, so that no step races with one. Each answer is given time to have its effects. */
  async wait(duration) {
    const end = this.now + duration;
    while (this.now < end) {
      const dues = (await this.control({}))
        .map(({ due }) => due)
        .filter((due) => due > this.now && due <= end);
      const now = Math.min(end, ...dues);
      await this.sleep(now - this.now);
      await this.control({ set: { now } });
      this.now = now;
      if (dues.length > 0) await this.sleep(QUIET_TIME);
    }
  }

  /** Reads until `isDue` holds or patience runs out, and then once more after a quiet time. */
  async poll(read, isDue) {
    for (let tries = 0; tries < 50 && !isDue(await read()); tries++) await this.sleep(100);
    await this.sleep(QUIET_TIME);
    return read();
  }

  compare(actual, { headers = {}, ...fields }, name) {
    for (const [key, value] of Object.entries(fields))
      assert_equals(actual[key] ?? null, value, `${key} of ${name}`);
    for (const [key, value] of Object.entries(headers)) {
      const sent = actual.headers?.[key];
      assert_equals(sent === undefined ? null : this.fromWpt(sent), value, `${key} header of ${name}`);
    }
  }

  async open(url) {
    const tab = new Navigable(this, null);
    open(tab.nextDocument(url), "_blank", "noopener,noreferrer");
    this.test.add_cleanup(
      async () => tab.isClosed || tab.remote.send({ receiver: token(), fn: "() => close()" }),
    );
    await tab.ready();
    return tab;
  }

  release(pattern) {
    return this.control({ release: pattern });
  }

  /** Waits for the servers to have had this many requests. */
  async reached(count) {
    for (let tries = 0; tries < 50 && (await this.control({})).length < count; tries++) await this.sleep(100);
  }

  /**
   * A URL that ends in `*` takes any rest, and one with no query takes any query. A pattern's `rest` is a
   * regular expression for what follows its `url`. `each` has the fields of every match in turn.
   */
  async expectRequest(pattern, { method, count, atLeast = count, nth = -1, each = [], ...fields }) {
    const {
      url,
      prefix,
      rest = "",
    } = typeof pattern === "string"
      ? { url: pattern.replace(/\*$/, ""), prefix: pattern.endsWith("*") }
      : pattern;
    const fits = (entry) =>
      (method === undefined || entry.method === method) &&
      (prefix
        ? entry.url.startsWith(url) && new RegExp(rest).test(entry.url.slice(url.length))
        : [entry.url, entry.url.split("?")[0]].includes(url));
    const read = async () => (await this.control({})).filter(fits);
    const found = await this.poll(read, ({ length }) => length >= atLeast);
    const name = `${method ?? "the request to"} ${url}${prefix ? "*" : ""}`;
    if (count === undefined) assert_greater_than_equal(found.length, atLeast, `count of ${name}`);
    else assert_equals(found.length, count, `count of ${name}`);
    const chosen = nth === "all" ? found : [found.at(nth > 0 ? nth - 1 : nth)];
    for (const entry of chosen) if (entry) this.compare(entry, fields, name);
    for (const [index, own] of each.entries())
      this.compare(found[index], own, `${name}, number ${index + 1}`);
  }
}

self.Web = Web;
