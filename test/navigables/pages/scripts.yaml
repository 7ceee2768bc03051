name: Two traversals each have their own `popstate`
routes:
  "*": { body: "<body>" }
steps:
  - open: https://a.example/
  - eval: |
      for (const state of [1, 2, 3]) history.pushState(state, "");
      self.seen = [];
      onpopstate = ({ state }) => seen.push(state);
      history.back();
      history.back()
  - wait: 100ms
  - eval: |
      seen
    returns: [2, 1]
---
name: A traversal counts from where the page was when it asked
routes:
  "*": { body: "<body>" }
steps:
  - open: https://a.example/
  - eval: |
      for (const path of ["/1", "/2"]) history.pushState(null, "", path);
      history.back();
      location.hash = "3"
  - wait: 100ms
  - eval: |
      location.href
    returns: https://a.example/1
---
name: Clearing a `hash` that is not there does nothing
routes:
  "*": { body: "<body>" }
steps:
  - open: https://a.example/
  - eval: |
      location.hash = ""; location.href
    returns: https://a.example/
---
name: A fragment navigation moves the focus
routes:
  https://a.example/: { body: "<meta charset=utf-8><input id=é>" }
  "*": { body: "<body>" }
steps:
  - open: https://a.example/
  - eval: |
      location.hash = "é"; document.activeElement.localName
    returns: input
---
name: "`scrollRestoration` belongs to an entry, and ignores other values"
routes:
  "*": { body: "<body>" }
steps:
  - open: https://a.example/
  - eval: |
      history.pushState(null, "");
      history.scrollRestoration = "manual";
      history.scrollRestoration = "other";
      const later = history.scrollRestoration;
      history.back();
      new Promise((resolve) => (onpopstate = () => resolve([later, history.scrollRestoration])))
    returns: [manual, auto]
---
name: What a `beforeunload` handler returns becomes the text of `returnValue`
routes:
  https://a.example/: { body: "<iframe src=/f></iframe>" }
  "*": { body: "<body>" }
steps:
  - open: https://a.example/
  - eval: |
      const [frame] = Array.from(frames);
      frame.onbeforeunload = () => 0;
      frame.addEventListener("beforeunload", (event) => (self.seen = [event.returnValue, event.defaultPrevented]));
      frame.location = "/1"
  - wait: 100ms
  - eval: |
      seen
    returns: ["0", true]
---
name: "`stop()` drops a form that has just been submitted"
routes:
  https://a.example/: { body: "<form method=post action=/p>" }
  "*": { body: "<body>" }
steps:
  - open: https://a.example/
  - eval: |
      document.forms[0].submit(); stop()
  - wait: 100ms
  - expect: { request: https://a.example/p, count: 0 }
---
name: A frame that stops itself gets no `load`, and does not hold up its parent's
routes:
  https://a.example/: { body: "<script>seen = []; onload = () => seen.push('parent')</script><iframe src=/f></iframe>" }
  https://a.example/f: { body: "<script>onload = () => parent.seen.push('frame'); stop()</script>" }
  "*": { body: "<body>" }
steps:
  - open: https://a.example/
  - wait: 100ms
  - eval: |
      seen
    returns: [parent]
---
name: A frame's element gets no `load` for a page that submits a form while it loads
routes:
  https://a.example/: { body: "<script>seen = []</script><iframe src=/f onload='seen.push(contentWindow.location.pathname)'></iframe>" }
  https://a.example/f: { body: "<form method=post action=/p></form><script>document.forms[0].submit()</script>" }
  "*": { body: "<body>" }
steps:
  - open: https://a.example/
  - wait: 100ms
  - eval: |
      seen
    returns: [/p]
---
name: A fragment in the `src` of another origin's frame gives a `load`
routes:
  https://a.example/: { body: "<iframe src=https://x.example/f></iframe>" }
  "*": { body: "<body>" }
steps:
  - open: https://a.example/
  - eval: |
      const frame = document.querySelector("iframe");
      new Promise((resolve) => ((frame.onload = () => resolve("load")), (frame.src += "#a")))
    returns: load
  - expect: { request: https://x.example/f, count: 1 }
---
name: A `javascript:` URL's document comes with no `beforeunload`, and keeps the referrer
routes:
  https://a.example/: { body: "<iframe src=/f></iframe>" }
  "*": { body: "<body>" }
steps:
  - open: https://a.example/
  - eval: |
      self.seen = [];
      frames[0].onbeforeunload = () => void seen.push("beforeunload");
      frames[0].location = "javascript:'<script>parent.seen.push(document.referrer)<\\/script>'"
  - wait: 100ms
  - eval: |
      seen
    returns: ["https://a.example/"]
---
name: A navigation overtakes a `javascript:` URL that has yet to run
routes:
  https://a.example/: { body: "<iframe src=/f></iframe>" }
  "*": { body: "<body>" }
steps:
  - open: https://a.example/
  - eval: |
      frames[0].location = "javascript:'text'";
      frames[0].location = "/1"
  - wait: 100ms
  - eval: |
      frames[0].location.pathname
    returns: /1
---
name: A frame's function that its parent calls navigates with the frame's referrer
routes:
  https://a.example/: { body: "<iframe src=/f></iframe><script>onload = () => frames[0].go()</script>" }
  https://a.example/f: { body: "<script>go = () => (location = '/1')</script>" }
  "*": { body: "<body>" }
steps:
  - open: https://a.example/
  - wait: 100ms
  - expect: { request: https://a.example/1, headers: { referer: https://a.example/f } }
---
name: A frame's frame is the same window to a script, however it gets there
routes:
  https://a.example/: { body: "<iframe src=/f></iframe><script>onload = () => (isSame = frames[0][0] === frames[0].document.querySelector('iframe').contentWindow)</script>" }
  https://a.example/f: { body: "<iframe></iframe>" }
  "*": { body: "<body>" }
steps:
  - open: https://a.example/
  - wait: 100ms
  - eval: |
      isSame
    returns: true
---
name: A sandboxed frame cannot send its tab back
routes:
  https://a.example/1: { body: "<iframe sandbox=allow-scripts src=/f></iframe>" }
  https://a.example/f: { body: "<script>history.back()</script>" }
  "*": { body: "<body>" }
steps:
  - open: https://a.example/
  - navigate: /1
  - wait: 100ms
  - expect: { document: tab, url: https://a.example/1 }
