name: An intercepted link changes the URL and asks the server for nothing
routes:
  https://a.example/: { body: "<a id=go href=/1>go</a>" }
  "*": { body: "<body>" }
steps:
  - open: https://a.example/
  - eval: |
      self.seen = [];
      navigation.onnavigate = (event) => {
        seen.push(`${event.navigationType} ${event.destination.url} ${event.sourceElement.id} ${event.userInitiated}`);
        event.intercept({ handler: async () => void seen.push(`handler ${location.pathname}`) });
      };
      navigation.oncurrententrychange = ({ from }) => seen.push(`from ${from.index}`);
      navigation.onnavigatesuccess = () => seen.push("success");
      0
  - click: "#go"
  - eval: |
      seen
    returns: ["push https://a.example/1 go true", "from 0", "handler /1", "success"]
  - expect: { request: https://a.example/1, count: 0 }
---
name: A canceled navigation rejects both of its promises
routes:
  "*": { body: "<body>" }
steps:
  - open: https://a.example/
  - eval: |
      navigation.onnavigate = (event) => event.preventDefault();
      const { committed, finished } = navigation.navigate("/1");
      Promise.all([committed, finished].map((promise) => promise.catch(({ name }) => name)))
    returns: [AbortError, AbortError]
  - expect: { request: https://a.example/1, count: 0 }
---
name: A later navigation aborts the signal of an intercepted one
routes:
  "*": { body: "<body>" }
steps:
  - open: https://a.example/
  - eval: |
      const seen = [];
      navigation.onnavigate = (event) => {
        event.signal.onabort = () => seen.push(`abort ${event.destination.url}`);
        event.intercept({ handler: () => (event.info === "slow" ? new Promise(() => {}) : undefined) });
      };
      navigation.onnavigateerror = ({ error }) => seen.push(error.name);
      navigation.navigate("/1", { info: "slow" });
      navigation.navigate("/2").finished.then(({ url }) => [...seen, url, navigation.entries().length])
    returns: ["abort https://a.example/1", AbortError, "https://a.example/2", 3]
---
name: A handler that throws fails a navigation that has committed
routes:
  "*": { body: "<body>" }
steps:
  - open: https://a.example/
  - eval: |
      navigation.onnavigate = (event) => event.intercept({ handler() { throw new RangeError(); } });
      const { committed, finished } = navigation.navigate("/1");
      Promise.all([committed.then(({ url }) => url), finished.catch(({ name }) => name)])
    returns: ["https://a.example/1", RangeError]
---
name: A precommit handler holds the URL back, and may redirect
routes:
  "*": { body: "<body>" }
steps:
  - open: https://a.example/
  - eval: |
      navigation.onnavigate = (event) => event.intercept({ precommitHandler: async (controller) => controller.redirect("/2") });
      const { finished } = navigation.navigate("/1");
      const before = location.pathname;
      finished.then(() => [before, location.pathname])
    returns: [/, /2]
---
name: Another origin's URL cannot be intercepted
routes:
  "*": { body: "<body>" }
steps:
  - open: https://a.example/
  - eval: |
      let name;
      navigation.onnavigate = (event) => {
        try { event.intercept(); } catch (error) { name = error.name; }
        event.preventDefault();
      };
      location = "https://x.example/";
      name
    returns: SecurityError
---
name: A posted form shows its data
routes:
  https://a.example/: { body: "<form method=post action=/p><input name=q value=shoes>" }
  "*": { body: "<body>" }
steps:
  - open: https://a.example/
  - eval: |
      new Promise((resolve) => {
        navigation.onnavigate = (event) => (event.preventDefault(), resolve(event.formData.get("q")));
        document.forms[0].submit();
      })
    returns: shoes
  - expect: { request: https://a.example/p, count: 0 }
---
name: An entry keeps its key when it is replaced, and is disposed of
routes:
  "*": { body: "<body>" }
steps:
  - open: https://a.example/
  - eval: |
      const old = navigation.currentEntry;
      let isDisposed = false;
      old.ondispose = () => (isDisposed = true);
      history.replaceState(null, "", "/1");
      const { key, id } = navigation.currentEntry;
      [key === old.key, id === old.id, old.index, isDisposed]
    returns: [true, false, -1, true]
---
name: A page can go back by key, and can stop that
routes:
  "*": { body: "<body>" }
steps:
  - open: https://a.example/
  - eval: |
      (async () => {
        navigation.updateCurrentEntry({ state: "first" });
        const { key } = navigation.currentEntry;
        await navigation.navigate("#1").finished;
        navigation.addEventListener("navigate", (event) => event.preventDefault(), { once: true });
        const stopped = await navigation.back().finished.catch(({ name }) => name);
        const entry = await navigation.traverseTo(key).finished;
        return [stopped, entry.getState(), location.hash, navigation.canGoForward];
      })()
    returns: [AbortError, first, "", true]
---
name: The next document gets a navigation's state, and sees only its origin's entries
routes:
  "*": { body: "<body>" }
steps:
  - open: https://a.example/
  - navigate: https://x.example/
  - navigate: https://a.example/1
  - eval: |
      void navigation.navigate("/2", { state: 7 })
  - wait: 100ms
  - eval: |
      const { from, navigationType } = navigation.activation;
      [navigation.currentEntry.getState(), navigation.entries().map(({ url }) => url), from.url, navigationType]
    returns: [7, ["https://a.example/1", "https://a.example/2"], "https://a.example/1", push]
---
name: "`pageswap` comes before `pagehide`, and tells where the tab goes only within its origin"
routes:
  "*": { body: "<body>" }
steps:
  - open: https://a.example/
  - eval: |
      onpageswap = ({ activation }) => (sessionStorage.seen = activation.entry.url);
      onpagehide = () => (sessionStorage.seen += " hidden");
      0
  - navigate: /1
  - eval: |
      sessionStorage.seen
    returns: https://a.example/1 hidden
  - eval: |
      onpageswap = ({ activation }) => navigator.sendBeacon(`/swap?${activation}`); 0
  - navigate: https://x.example/
  - expect: { request: "https://a.example/swap?null", count: 1 }
---
name: "`pagereveal` starts the first frame, and the first after the back/forward cache"
routes:
  https://a.example/: { body: "<script>seen = []; onpagereveal = () => seen.push('reveal')</script><p>a" }
  "*": { body: "<body>" }
steps:
  - open: https://a.example/
  - wait: 100ms
  - eval: |
      seen
    returns: [reveal]
  - navigate: /1
  - back: tab
  - wait: 100ms
  - eval: |
      seen
    returns: [reveal, reveal]
---
name: A frame that goes back leaves its parent where it is
routes:
  https://a.example/: { body: "<iframe src=/f></iframe>" }
  https://a.example/f: { body: "<body>" }
steps:
  - open: https://a.example/
  - eval: |
      history.pushState(null, "", "#top");
      frames[0].history.pushState(null, "", "#frame");
      frames[0].navigation.back().finished.then(() => [location.hash, frames[0].location.hash])
    returns: ["#top", ""]
