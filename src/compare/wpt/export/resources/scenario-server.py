"""Stands in for every server of a scenario exported by uasim, and keeps a log of their requests."""
import json
import re
import time
from urllib.parse import parse_qsl, urldefrag, urljoin, urlsplit, quote

from wptserve.utils import isomorphic_decode, isomorphic_encode

DOCUMENT = """<!doctype html>
<script src="/common/dispatcher/dispatcher.js"></script>
<body><script>new Executor(new URLSearchParams(location.search).get("context"));</script>"""


def with_state(request, run, change):
    stash = request.server.stash
    with stash.lock:
        state = stash.take(run, "/uasim") or {"routes": [], "origins": {}, "log": [], "held": [], "now": 0}
        try:
            return change(state)
        finally:
            stash.put(run, state, "/uasim")


def matches(pattern, url):
    start = pattern["url"]
    if not pattern["prefix"]:
        return start in (url, url.split("?")[0])
    return url.startswith(start) and re.match(pattern.get("rest", ""), url[len(start):]) is not None


def control(state, order):
    state.update(order.get("set", {}))
    if "release" in order:
        state["held"] = [i for i in state["held"] if not matches(order["release"], state["log"][i]["url"])]
    return json.dumps(state["log"])


def receive(state, entry):
    """Logs a request, and gives its number and the answer that is next in turn."""
    number, answer = len(state["log"]), {}
    state["log"].append(entry)
    for route in state["routes"]:
        if matches(route, entry["url"]) and route.get("method", entry["method"]) == entry["method"]:
            answer = route["responses"].pop(0) if len(route["responses"]) > 1 else route["responses"][0]
            break
    entry["due"] = state["now"] + answer.get("delay", 0)
    if answer.get("hold"):
        state["held"].append(number)
    return number, answer, state["origins"]


def relocate(request, query, origins, location):
    target = urldefrag(urljoin(query["url"], location)).url
    origin = "%s://%s" % urlsplit(target)[:2]
    fields = "&".join("%s=%s" % (key, quote(value, safe="")) for key, value in dict(query, url=target).items())
    return "%s%s?%s" % (origins[origin], request.url_parts.path, fields) if origin in origins else "about:invalid"


def main(request, response):
    query = dict(parse_qsl(request.url_parts.query))
    run = query["run"]
    if "url" not in query:
        return with_state(request, run, lambda state: control(state, json.loads(request.body)))

    headers = {isomorphic_decode(key).lower(): isomorphic_decode(request.headers[key]) for key in request.headers}
    body = request.body
    cut = re.match(rb"cut by (\d+);", body)
    if cut:
        body = b"a" * (len(body) + int(cut.group(1)))
        headers["content-length"] = str(len(body))
    entry = {"url": query["url"], "method": request.method, "headers": headers, "bodyBytes": len(body)}
    if len(body) <= 4096:
        entry["body"] = body.decode("utf-8", "replace")
    number, answer, origins = with_state(request, run, lambda state: receive(state, entry))

    deadline = time.time() + 60
    while time.time() < deadline and with_state(request, run, lambda state: number in state["held"] or state["now"] < entry["due"]):
        time.sleep(0.05)
    if answer.get("fail"):
        # Browsers silently retry a connection that is only reset.
        response.writer.write(b"HTTP/1.1 200 OK\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\n")
        response.close_connection = True
        return None

    lines = [(name, relocate(request, query, origins, value) if name.lower() == "location" else value)
             for name, value in answer.get("headers", [("Content-Type", "text/html")])]
    lines += [(name, headers[source.lower()]) for name, source in answer.get("echo", {}).items() if source.lower() in headers]
    status = answer.get("status", 200)
    content = DOCUMENT if "context" in query else answer.get("body", "") + "a" * answer.get("bodyBytes", 0)
    lines = [(isomorphic_encode(name), value.encode("utf-8")) for name, value in lines]
    return status, lines, "" if status in (204, 205, 304) else content
