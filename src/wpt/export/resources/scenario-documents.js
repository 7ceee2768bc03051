// The tabs and frames of a scenario exported by uasim, and what a test does in them. See scenario-helper.sub.js.

/**
 * The server puts this at the start of each document. It makes the document known to the test once it is shown, and
 * then runs what the test sends it through /common/dispatcher. It leaves no element and no global behind.
 */
const documentScript = (control) => {
  document.currentScript.remove();
  const [fetch, setTimeout] = [self.fetch.bind(self), self.setTimeout.bind(self)];
  const sleep = (duration) => new Promise((resolve) => setTimeout(resolve, duration));
  const next = (target, type) =>
    new Promise((resolve) => target.addEventListener(type, resolve, { once: true }));
  const { origin, href } = new URL(document.URL);
  const id = "xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx".replace(/x/g, () =>
    ((Math.random() * 16) | 0).toString(16),
  );
  const page = { entries: [] };

  async function ask(path, body) {
    const init = {
      method: body ? "POST" : "GET",
      body: JSON.stringify(body),
      credentials: "omit",
      cache: "no-store",
    };
    for (;;) {
      const text = await fetch(origin + path, init).then(
        (response) => response.text(),
        () => "not ready",
      );
      if (text !== "not ready") return text;
      await sleep(50);
    }
  }

  const queue = (uuid) => `/common/dispatcher/dispatcher.py?uuid=${uuid}`;
  const announce = () =>
    ask(control, {
      arrival: { id, url: href, frame: self === top ? null : self.name, restored: page.restored },
    });

  async function serve() {
    if (document.prerendering) await next(document, "prerenderingchange");
    await Promise.race([
      document.readyState === "loading" && next(document, "DOMContentLoaded"),
      sleep(1000),
    ]);
    await announce();
    for (;;) {
      const { receiver, fn, args = [] } = JSON.parse(await ask(queue(id)));
      // oxlint-disable-next-line no-eval -- the dispatcher sends functions as text
      await ask(queue(receiver), { status: "success", value: await (0, eval)(fn)(page, ...args) });
      // What may end the document waits for the answer to be out. A request under way would keep it from the bfcache.
      const { leave } = page;
      page.leave = null;
      if (leave)
        await Promise.all([
          sleep(500),
          Promise.resolve()
            .then(leave)
            .catch(() => {}),
        ]);
    }
  }

  new PerformanceObserver((list) => {
    page.entries.push(...list.getEntries().filter(({ name }) => name.includes(`${control}/`)));
  }).observe({ type: "resource" });
  self.addEventListener("pageshow", ({ persisted }) => {
    page.restored = persisted;
    if (persisted && self === top) void announce();
  });
  void serve();
};

/** Runs in a scenario's document, with the methods of page-script.js. */
const act = async (page, verb, step) => {
  const { script } = page;
  const frame = () => document.getElementsByName(step.name)[0];
  const later = (leave) => () => void (page.leave = leave);
  // oxlint-disable-next-line no-eval -- the step asks for the value of a script
  const evaluate = () => (0, eval)(step.script);
  const own = {
    iframe: () => void script.iframe(step),
    setSource: () => void (frame().src = step.url),
    removeFrame: () => frame().remove(),
    navigate: later(() => script.navigate(step)),
    back: later(() => history.back()),
    forward: later(() => history.forward()),
    reload: later(() => location.reload()),
    close: later(() => close()),
    click: later(() => script.pointAt(step).click()),
    eval: step.leaves
      ? later(evaluate)
      : () => Promise.resolve(evaluate()).then((value) => (step.wantsValue ? value : null)),
    supportsRules: () => HTMLScriptElement.supports("speculationrules"),
    describe: () => ({
      ...script.describe(),
      referrer: document.referrer,
      ...(page.restored && { source: "bfcache" }),
    }),
    timing: () =>
      page.entries.map(({ name, initiatorType, requestStart }) => ({
        url: name,
        initiatorType,
        opaque: !requestStart,
      })),
    state() {
      const { headers, text } = script.response(step);
      const facts = { state: script.loadState(step), ...script.facts(step) };
      return { ...facts, headers: Object.fromEntries(headers ?? []), body: text };
    },
  };
  try {
    return { returned: await (own[verb] ?? script[verb])(step) };
  } catch (error) {
    return { threw: error?.name ?? "Error", quota: error?.quota, requested: error?.requested };
  }
};

/** A tab, or with a parent, a frame. */
class Navigable {
  constructor(web, parent, name = token()) {
    Object.assign(this, { web, parent, name, isClosed: false });
  }

  /** Waits for a new document, which takes this object's commands from then on. */
  async arrives(url, { restored = false } = {}) {
    if (url === null) return this.web.sleep(QUIET_TIME);
    const arrival = await this.web.claimArrival(this.parent && this.name, url.split("#")[0]);
    this.remote = arrival && new RemoteContext(arrival.id);
    assert_equals(arrival?.url, url.split("#")[0], "the URL of the next document");
    if (restored) assert_implements_optional(arrival.restored, "the back/forward cache");
  }

  /** Runs a function in the document. It is given the document's own record, and then `args`. */
  run(fn, ...args) {
    return this.remote.execute_script(fn, args);
  }

  act(verb, id, url, options = {}) {
    const source = `(page, ...args) => ((page.script ??= (${String(pageScript)})()), (${String(act)})(page, ...args))`;
    return this.run(source, verb, { ...options, as: id, name: id, url: url && this.web.urlFor(url) });
  }

  async iframe(url, { name, lands = url, allow, ...attributes } = {}) {
    const frame = new Navigable(this.web, this, name);
    await this.act("iframe", frame.name, url, { ...attributes, allow: allow && this.web.toWpt(allow) });
    await frame.arrives(lands);
    return frame;
  }

  async navigate(url, { byParent = false, replace, lands = url } = {}) {
    if (byParent) await this.parent.act("setSource", this.name, url);
    else await this.act("navigate", null, url, { replace });
    await this.arrives(lands);
  }

  async #leave(verb, step) {
    await this.act(verb, null, undefined, step);
    await this.web.sleep(QUIET_TIME);
  }

  back() {
    return this.#leave("back");
  }

  forward() {
    return this.#leave("forward");
  }

  reload() {
    return this.#leave("reload");
  }

  click(selector) {
    return this.#leave("click", { selector });
  }

  close() {
    this.isClosed = true;
    return this.#leave("close");
  }

  remove() {
    return this.parent.act("removeFrame", this.name);
  }

  async #append(verb, url, options) {
    const handle = new Handle(this, `${verb}(${url})`);
    await this.act(verb, handle.id, url, options);
    return handle;
  }

  load(url, attributes) {
    return this.#append("load", url, attributes);
  }

  link(url, attributes) {
    return this.#append("link", url, attributes);
  }

  fetch(url, options) {
    return this.#append("fetch", url, options);
  }

  async rules(rules = {}) {
    assert_implements((await this.act("supportsRules")).returned, "speculation rules");
    const text = typeof rules === "string" ? rules : JSON.stringify(rules);
    const handle = await this.#append("rules", undefined, { rules: this.web.toWpt(text) });
    await this.web.sleep(QUIET_TIME);
    return handle;
  }

  /** `takes` is the time that the script waits for timers and servers. `leaves` says that it ends its document. */
  async eval(script, { returns, throws, takes = 0, leaves } = {}) {
    const step = { script: this.web.toWpt(script), wantsValue: returns !== undefined, leaves };
    const [{ returned = null, threw }] = await Promise.all([
      this.act("eval", null, undefined, step),
      this.web.sleep(QUIET_TIME).then(() => this.web.wait(takes)),
    ]);
    assert_equals(threw, throws, `what ${script} throws`);
    if (step.wantsValue)
      assert_equals(this.web.fromWpt(JSON.stringify(returned)), JSON.stringify(returns), script);
  }

  async sendBeacon(url, options, { returns, throws }) {
    const { returned, threw } = await this.act("sendBeacon", null, url, options);
    assert_equals(threw, throws, `what sendBeacon(${url}) throws`);
    assert_equals(returned, returns, `sendBeacon(${url})`);
  }

  /** A URL counts towards the quota, so a body of letters is cut by as much as its URL has grown, and says so. */
  async fetchLater(url, options = {}, { throws } = {}) {
    const handle = new Handle(this, `fetchLater(${url})`);
    const growth = this.web.urlFor(url).length - url.length;
    const note = `cut by ${growth};`;
    const bytes = options.body?.bytes - growth;
    const init = bytes >= note.length ? { ...options, body: { bytes, note } } : options;
    const { threw, quota, requested } = await this.act("fetchLater", handle.id, url, init);
    handle.exception = { name: threw, quota: quota?.toString(), requested: requested?.toString() };
    assert_equals(threw, throws, `what ${handle.name} throws`);
    return handle;
  }

  /** A request that is too large is told how much there is. */
  async expectQuota(origin, bytes) {
    const init = { method: "POST", body: { bytes: 1 << 20 } };
    const { quota } = await this.act("fetchLater", token(), `${origin}/`, init);
    assert_equals(quota, bytes, `the quota for ${origin}`);
  }

  async expectDocument(wanted) {
    this.web.compare((await this.act("describe")).returned, wanted, "the document");
  }

  async expectTiming(pattern, { count, ...fields }) {
    const read = async () =>
      (await this.act("timing")).returned.filter(({ url }) =>
        matchesUrl(pattern, this.web.fromWpt(url).split("#")[0]),
      );
    const entries = await this.web.poll(read, ({ length }) => length >= count);
    assert_equals(entries.length, count, "count of timing entries");
    this.web.compare(entries.at(-1), fields, "the last timing entry");
  }
}

/** A fetch, a deferred fetch or an element. */
class Handle {
  constructor(owner, name) {
    Object.assign(this, { owner, name, id: token() });
  }

  abort() {
    return this.owner.act("abort", this.id);
  }

  click() {
    return this.owner.click(this.id);
  }

  async remove() {
    await this.owner.act("remove", this.id);
    await this.owner.web.sleep(QUIET_TIME);
  }

  expectException(wanted) {
    this.owner.web.compare(this.exception, wanted, `what ${this.name} throws`);
  }

  async expect(wanted) {
    const read = async () => (await this.owner.act("state", this.id)).returned;
    const isDue = ({ state, activated }) =>
      wanted.state === "pending" || wanted.activated === false || (activated ?? state !== "pending");
    this.owner.web.compare(await this.owner.web.poll(read, isDue), wanted, this.name);
  }
}

self.documentScript = documentScript;
self.Navigable = Navigable;
