"""Stands in for every server of a scenario exported by uasim, and keeps a log of their requests.

The query is the id of a run. After that comes the path of one of the scenario's URLs, or nothing for the test's own
requests.
"""
import base64
import html
import json
import re
import time
from urllib.parse import parse_qs, urljoin, urlsplit

from wptserve.utils import isomorphic_decode, isomorphic_encode

HTML = [("Content-Type", "text/html"), ("Cache-Control", "no-store")]


def with_state(request, run, change):
    stash = request.server.stash
    with stash.lock:
        state = stash.take(run, "/uasim") or {
            "routes": [], "origins": {}, "documents": [], "log": [], "arrivals": [], "held": [], "now": 0}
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
    if "arrival" in order:
        state["arrivals"].append(order["arrival"])
    if "release" in order:
        state["held"] = [i for i in state["held"] if not matches(order["release"], state["log"][i]["url"])]
    return {"log": state["log"], "arrivals": state["arrivals"]}


def serve_test(request, run, options):
    """Takes an order, or gives a page of the test's own: a blank one, or one that clears its origin's stores."""
    if request.method == "POST":
        order = json.loads(request.body)
        answer = with_state(request, run, lambda state: control(state, order))
        answer["cookie"] = request.headers.get(b"cookie", b"").decode("utf-8", "replace")
        cookies = [(b"Set-Cookie", line.encode("utf-8")) for line in order.get("setCookies", [])]
        return [("Access-Control-Allow-Origin", "*")] + cookies, json.dumps(answer)
    if "clear" not in options:
        return HTML, "<!doctype html>%s<body>" % with_state(request, run, lambda state: state["script"])
    frames = "".join('<iframe src="%s"></iframe>' % html.escape(url) for url in options.get("frame", []))
    page = "<!doctype html><script>localStorage.clear()</script>" + frames
    return HTML + [("Clear-Site-Data", '"cookies"')], page


def selects(state, answer, headers):
    def fits(wanted, sent):
        for own, real in state["origins"].items():
            sent = sent and sent.replace(real, own)
        if isinstance(wanted, dict):
            return sent is not None and wanted.get("contains", "") in sent
        return sent == wanted
    return all(fits(wanted, headers.get(name)) for name, wanted in answer["when"].items())


def choose(state, entry):
    """A response with `when` goes before the others, and takes no turn."""
    for route in state["routes"]:
        if matches(route, entry["url"]) and route.get("method", entry["method"]) == entry["method"]:
            answers = route["responses"]
            selected = [one for one in answers if "when" in one and selects(state, one, entry["headers"])]
            in_turn = [one for one in answers if "when" not in one]
            if not selected and len(in_turn) > 1:
                answers.remove(in_turn[0])
            if selected or in_turn:
                return (selected + in_turn)[0]
    return {"headers": [("Content-Type", "text/html")]}


def receive(state, request, path):
    """Logs a request, and gives its number and its answer."""
    headers = {isomorphic_decode(key).lower(): isomorphic_decode(request.headers[key]) for key in request.headers}
    handler = "%s?%s" % (request.url_parts.path, request.url_parts.query[:-len(path)])
    headers = {name: value.replace(handler, "") for name, value in headers.items()}
    body = request.body
    cut = re.match(rb"cut by (\d+);", body)
    if cut:
        body = b"a" * (len(body) + int(cut.group(1)))
        headers["content-length"] = str(len(body))
    here = "%s://%s" % (request.url_parts.scheme, headers["host"])
    origin = next(own for own, real in state["origins"].items() if real == here)
    entry = {"url": origin + path, "method": request.method, "headers": headers, "bodyBytes": len(body)}
    if len(body) <= 4096:
        entry["body"] = body.decode("utf-8", "replace")
    answer = choose(state, entry)
    entry["due"] = state["now"] + answer.get("delay", 0)
    state["log"].append(entry)
    number = len(state["log"]) - 1
    if answer.get("hold"):
        state["held"].append(number)
    return number, answer, state


def relocate(state, handler, url, location):
    target = urljoin(url, location)
    origin = "%s://%s" % urlsplit(target)[:2]
    if origin not in state["origins"]:
        return "about:invalid" if target.lower().startswith("http") else location
    rest = target[len(origin):]
    return state["origins"][origin] + handler + (rest if rest.startswith("/") else "/" + rest)


def content_of(state, entry, answer):
    """The body in two parts. A document's first part ends with the test's script, which must follow any doctype."""
    body = (answer.get("body", "") + "a" * answer.get("bodyBytes", 0)).encode("utf-8")
    body += base64.b64decode(answer.get("base64", ""))
    is_html = any(name.lower() == "content-type" and value.startswith("text/html") for name, value in answer["headers"])
    is_wanted = entry["headers"].get("accept", "").startswith("text/html") or entry["url"] in state["documents"]
    if not (is_html and is_wanted):
        return b"", body
    doctype = re.match(rb"(?i)(\s*<!doctype[^>]*>)?", body).group(0)
    return doctype + state["script"].encode("utf-8"), body[len(doctype):]


def main(request, response):
    run, path = re.match(r"([\w-]*)(.*)", request.url_parts.query).groups()
    if not path.startswith("/"):
        return serve_test(request, run, parse_qs(path, keep_blank_values=True))
    number, answer, state = with_state(request, run, lambda state: receive(state, request, path))
    entry = state["log"][number]

    def wait():
        def is_held(state):
            return not state.get("isOver") and (number in state["held"] or state["now"] < entry["due"])
        deadline = time.time() + 60
        while time.time() < deadline and with_state(request, run, is_held):
            time.sleep(0.05)

    wait()
    if answer.get("fail"):
        # Browsers silently retry a connection that is only reset.
        response.writer.write(b"HTTP/1.1 200 OK\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\n")
        response.close_connection = True
        return None

    handler = "%s?%s" % (request.url_parts.path, run)
    lines = [(name, relocate(state, handler, entry["url"], value) if name.lower() == "location" else value)
             for name, value in answer["headers"]]
    lines += [(name, entry["headers"][source.lower()])
              for name, source in answer.get("echo", {}).items() if source.lower() in entry["headers"]]
    lines = [(isomorphic_encode(name), value.encode("utf-8")) for name, value in lines]
    status = answer.get("status", 200)
    lead, body = (b"", b"") if status in (204, 205, 304) else content_of(state, entry, answer)
    if "holdAfter" not in answer and "failAfter" not in answer:
        return status, lines, lead + body

    # With chunks, a body that stops short is broken even if all of its bytes have come.
    def write_chunk(chunk):
        if chunk:
            response.writer.write(b"%x\r\n%s\r\n" % (len(chunk), chunk))

    body = body[:answer.get("failAfter")]
    first = body[:answer.get("holdAfter")]
    if "holdAfter" in answer:
        with_state(request, run, lambda state: state["held"].append(number))
    head = b"".join(b"%s: %s\r\n" % line for line in lines)
    response.writer.write(b"HTTP/1.1 %d Status\r\n%sTransfer-Encoding: chunked\r\n\r\n" % (status, head))
    write_chunk(lead + first)
    wait()
    write_chunk(body[len(first):])
    if "failAfter" in answer:
        time.sleep(0.1)
    else:
        response.writer.write(b"0\r\n\r\n")
    response.close_connection = True
    return None
