routes:
  https://a.example/:
    body: <!doctype html><style>p{color:red}</style><a href=/x>x</a><iframe src=/f></iframe><iframe src=https://b.example/f></iframe><script>onmessage=e=>fetch("/m",{method:"POST",body:e.data}).then(r=>r.text()); onpagehide=()=>navigator.sendBeacon("/bye")</script>
  https://a.example/f: { body: '<!doctype html><img src=/i><script>parent.postMessage("a","*")</script>' }
  https://b.example/f: { body: '<!doctype html><script>fetchLater("/l"); setTimeout(()=>parent.postMessage("b","*"),5)</script>' }
steps: [{open: "https://a.example/"}, {wait: 10}, {eval: frames.length, returns: 2}, {close: tab}, {expect: {request: "*", count: 8}}]
