beacon/headers/header-referrer-no-referrer-when-downgrade.https.html:
  reason: sendBeacon returns true for mixed content, as its spec says; the chromium patch does as the test expects
  status: timeout
  fail:
    - Test referer header http://web-platform.test:8000/beacon/resources/
beacon/headers/header-referrer-strict-origin-when-cross-origin.https.html:
  reason: sendBeacon returns true for mixed content, as its spec says; the chromium patch does as the test expects
  status: timeout
  fail:
    - Test referer header http://www1.web-platform.test:8000/beacon/resources/
beacon/headers/header-referrer-strict-origin.https.html:
  reason: sendBeacon returns true for mixed content, as its spec says; the chromium patch does as the test expects
  status: timeout
  fail:
    - Test referer header http://web-platform.test:8000/beacon/resources/
beacon/headers/header-referrer-unsafe-url.https.html:
  reason: sendBeacon returns true for mixed content, as its spec says; the chromium patch does as the test expects
  status: timeout
  fail:
    - Test referer header http://web-platform.test:8000/beacon/resources/
clear-site-data/clear-cache-bfcache-partitioning.tentative.https.html:
  reason: Clearing evicts a cached page by its own origin, and not by its frames'
  fail:
    - BfCached document should be dropped when containing same-site iframe and that same-site received clear-cache header
clear-site-data/clear-cache-partitioning.tentative.https.html:
  reason: The HTTP cache is partitioned by the top-level site alone
  fail:
    - clear in unpartitioned context doesn't clear double partitioned data with intermediate cross origin
    - clear in double partitioned with intermediate cross origin context doesn't clear unpartitioned data
clear-site-data/clear-cache.https.html:
  reason: "Clear-Site-Data: \"*\" includes executionContexts, which reloads the test's page"
  status: error
  fail:
    - "clear cache: Document with clear-cache header doesn't get cached"
clear-site-data/set-cookie-after-clear-all.https.html:
  reason: "Clear-Site-Data: \"*\" includes executionContexts, which reloads the test's page"
  status: error
clear-site-data/set-cookie-before-clear-all.https.html:
  reason: "Clear-Site-Data: \"*\" includes executionContexts, which reloads the test's page"
  status: error
clear-site-data/storage.https.html:
  reason: An open page keeps its service worker after storage is cleared; the chromium patch does as the test expects
  status: timeout
  fail:
    - Service worker no longer responds to requests
    - controllerchange event fires and client no longer has controller
fetch/api/abort/serviceworker-intercepted.https.html:
  reason: The test's worker also holds its frame's navigation, so the frame never loads
  status: timeout
  fail:
    - Service Worker can observe the fetch abort and associated abort reason
    - Abort reason serialization happens on abort
fetch/api/basic/mediasource.window.js:
  reason: There is no MediaSource
  fail:
    - "Cannot fetch blob: URL from a MediaSource"
fetch/api/basic/request-headers.any.js:
  reason: Node 20 has no Float16Array
  fail:
    - Fetch with POST with Float16Array body
fetch/api/basic/request-upload.any.js:
  reason: Node 20 has no Float16Array
  fail:
    - Fetch with POST with Float16Array body
fetch/api/basic/scheme-blob.sub.any.js:
  reason: A blob's type is served as it stands; Chromium fails too
  fail:
    - Fetching URL.createObjectURL(invalid_type_blob) is OK
fetch/api/cors/cors-preflight-redirect.any.html:
  reason: Fetch follows a redirect after a preflight; Chromium fails too
  fail:
    - Redirection 301 after preflight failed
    - Redirection 302 after preflight failed
    - Redirection 303 after preflight failed
    - Redirection 307 after preflight failed
    - Redirection 308 after preflight failed
fetch/api/cors/cors-preflight-redirect.any.sharedworker.html:
  reason: Fetch follows a redirect after a preflight; Chromium fails too
  fail:
    - Redirection 301 after preflight failed
    - Redirection 302 after preflight failed
    - Redirection 303 after preflight failed
    - Redirection 307 after preflight failed
    - Redirection 308 after preflight failed
fetch/api/cors/cors-preflight-redirect.any.worker.html:
  reason: Fetch follows a redirect after a preflight; Chromium fails too
  fail:
    - Redirection 301 after preflight failed
    - Redirection 302 after preflight failed
    - Redirection 303 after preflight failed
    - Redirection 307 after preflight failed
    - Redirection 308 after preflight failed
fetch/api/idlharness.https.any.html:
  reason: Interface objects are made lazily, behind getters
  fail:
    - "Headers interface: existence and properties of interface object"
    - "Request interface: existence and properties of interface object"
    - "Response interface: existence and properties of interface object"
    - "FetchLaterResult interface: existence and properties of interface object"
fetch/api/idlharness.https.any.serviceworker.html:
  reason: Interface objects are made lazily, behind getters, and fetch is not on WorkerGlobalScope's prototype
  fail:
    - "Headers interface: existence and properties of interface object"
    - "Request interface: existence and properties of interface object"
    - "Response interface: existence and properties of interface object"
    - "WorkerGlobalScope interface: operation fetch(RequestInfo, optional RequestInit)"
    - 'WorkerGlobalScope interface: self must inherit property "fetch(RequestInfo, optional RequestInit)" with the proper type'
    - "WorkerGlobalScope interface: calling fetch(RequestInfo, optional RequestInit) on self with too few arguments must throw TypeError"
fetch/api/idlharness.https.any.sharedworker.html:
  reason: Interface objects are made lazily, behind getters, and fetch is not on WorkerGlobalScope's prototype
  fail:
    - "Headers interface: existence and properties of interface object"
    - "Request interface: existence and properties of interface object"
    - "Response interface: existence and properties of interface object"
    - "WorkerGlobalScope interface: operation fetch(RequestInfo, optional RequestInit)"
    - 'WorkerGlobalScope interface: self must inherit property "fetch(RequestInfo, optional RequestInit)" with the proper type'
    - "WorkerGlobalScope interface: calling fetch(RequestInfo, optional RequestInit) on self with too few arguments must throw TypeError"
fetch/api/idlharness.https.any.worker.html:
  reason: Interface objects are made lazily, behind getters, and fetch is not on WorkerGlobalScope's prototype
  fail:
    - "Headers interface: existence and properties of interface object"
    - "Request interface: existence and properties of interface object"
    - "Response interface: existence and properties of interface object"
    - "WorkerGlobalScope interface: operation fetch(RequestInfo, optional RequestInit)"
    - 'WorkerGlobalScope interface: self must inherit property "fetch(RequestInfo, optional RequestInit)" with the proper type'
    - "WorkerGlobalScope interface: calling fetch(RequestInfo, optional RequestInit) on self with too few arguments must throw TypeError"
fetch/api/policies/referrer-origin-when-cross-origin-service-worker.https.html:
  reason: The test's worker fetches an http URL, which is blocked as mixed content
  fail:
    - Request's referrer is origin
fetch/api/redirect/redirect-origin.any.js:
  reason: Fetch sends Origin with a same-origin POST; Chromium fails too
  fail:
    - "[POST] Redirect 307 Same origin to same origin"
    - "[POST] Redirect 308 Same origin to same origin"
fetch/api/request/destination/fetch-destination.https.html:
  reason: There is no media playback and no worklets, and the test waits for a preload of JSON, which HTML no longer has
  status: timeout
  fail: 15
fetch/api/request/request-consume-empty.any.js:
  reason: An empty form still has its closing boundary; Chromium fails too
  fail:
    - Consume empty FormData request body as text
fetch/api/response/response-clone.any.js:
  reason: Node 20 has no Float16Array
  fail:
    - Check response clone use structureClone for teed ReadableStreams (Float16Arraychunk)
fetch/api/response/response-consume-empty.any.js:
  reason: An empty form still has its closing boundary; Chromium fails too
  fail:
    - Consume empty FormData response body as text
fetch/api/response/response-consume.html:
  reason: blob() serializes the MIME type, which drops the space that the test expects
  fail:
    - "Consume response's body: from FormData to blob"
fetch/fetch-later/permissions-policy/deferred-fetch-supported-by-permissions-policy.window.js:
  reason: There is no document.permissionsPolicy
  fail:
    - document.permissionsPolicy.features should advertise deferred-fetch.
fetch/fetch-later/quota/cross-origin-iframe/sandboxed-iframe.https.window.js:
  reason: Fetch reserves a frame's quota by its URL, sandboxed or not; the chromium patch does as the test expects
  status: error
  fail:
    - A sandboxed iframe (without allow-same-origin) should be treated as cross-origin and have its own minimal quota.
fetch/fetch-later/quota/same-origin-iframe/multiple-iframes.https.window.js:
  reason: Fetch gives the error a quota and a requested size; the chromium patch does as the test expects
  fail:
    - fetchLater() request quota are shared by same-origin iframes and root.
fetch/fetch-later/send-on-deactivate-with-background-sync.https.window.js:
  reason: testdriver's set_permission does not work
  fail:
    - fetchLater() does send on page entering BFCache even if BackgroundSync is on.
    - fetchLater() with activateAfter=0 sends on page entering BFCache if BackgroundSync is on.
    - fetchLater() with activateAfter=1m does send on page entering BFCache even if BackgroundSync is on.
fetch/fetch-later/send-on-deactivate.https.window.js:
  reason: A page with an opener enters the back/forward cache; the chromium patch does as the test expects
  fail:
    - fetchLater() sends on navigating away a page w/o BFCache.
    - fetchLater() does not send aborted request on navigating away a page w/o BFCache.
fetch/http-cache/cc-request.any.js:
  reason: The cache ignores a request's max-stale, min-fresh, no-store and only-if-cached, as Chromium's does
  fail:
    - "HTTP cache does use aged stale response when request contains Cache-Control: max-stale that permits its use"
    - "HTTP cache does reuse stale response with Age header when request contains Cache-Control: max-stale that permits its use"
    - "HTTP cache doesn't reuse fresh response when request contains Cache-Control: min-fresh that wants it fresher"
    - "HTTP cache doesn't reuse fresh response with Age header when request contains Cache-Control: min-fresh that wants it fresher"
    - "HTTP cache doesn't reuse fresh response when request contains Cache-Control: no-store"
    - "HTTP cache generates 504 status code when nothing is in cache and request contains Cache-Control: only-if-cached"
fetch/http-cache/credentials.tentative.any.js:
  reason: The cache is not keyed by credentials
  fail:
    - "same-origin: 2xAnonymous, 2xCredentialled, 1xAnonymous"
    - "same-origin: 2xCredentialled, 2xAnonymous, 1xCredentialled"
fetch/http-cache/heuristic.any.js:
  reason: Heuristic freshness is off by default
  fail: 9
fetch/http-cache/no-vary-search.tentative.any.js:
  reason: The HTTP cache ignores No-Vary-Search by default
  fail:
    - When params is set to true, URL differs only by their parameters (other than `dispatch` and `uuid`) should not be cached as different entries.
    - "When key-order is set , URLs should be compared in an order-insensitive way. Matched cases:"
    - When params names a specific parameter, URLs differing only in that parameter should be cached as the same entry.
    - When params names multiple parameters, URLs differing only in those parameters should be cached as the same entry.
    - When params=?1 is set explicitly (equivalent to bare params), URLs differing only in their parameters (other than `dispatch` and `uuid`) should be cached as the same entry.
    - When params names a parameter and key-order is set, URLs differing only in that parameter and parameter order should be cached as the same entry.
fetch/http-cache/partial.any.js:
  reason: The cache neither stores nor serves ranges
  fail: 9
fetch/http-cache/post-patch.any.js:
  reason: The response to a POST or a PATCH is not stored; Chromium fails too
  fail:
    - HTTP cache uses content after PATCH request with response containing Content-Location and cache-allowing header
    - HTTP cache uses content after POST request with response containing Content-Location and cache-allowing header
fetch/http-cache/pragma-no-cache-with-cache-control.html:
  reason: A response's Pragma is ignored, as RFC 9111 has it
  fail:
    - "Response with Cache-Control: max-age=2592000, public and Pragma: no-cache should not be cached"
fetch/metadata/audio-worklet.https.html:
  reason: There are no worklets
  fail:
    - The fetch metadata for audio worklet
fetch/metadata/generated/audioworklet.https.sub.html:
  reason: There are no worklets
  fail: 19
fetch/metadata/generated/css-images.https.sub.tentative.html:
  reason: The background-image subtests compare a list with a string, and so never pass. A request that is redirected through http fails, and there is no Sec-Fetch-Storage-Access
  status: timeout
  fail: 26
fetch/metadata/generated/css-images.sub.tentative.html:
  reason: Two background-image subtests compare a list with a string, and so never pass
  status: timeout
  fail:
    - background-image sec-fetch-site - HTTPS upgrade
    - background-image sec-fetch-site - HTTPS downgrade-upgrade
fetch/metadata/generated/element-a.https.sub.html:
  reason: A click in the opener does not activate the popup that holds the link
  fail:
    - sec-fetch-user - no attributes with user activation
fetch/metadata/generated/element-area.https.sub.html:
  reason: A click in the opener does not activate the popup that holds the link
  fail:
    - sec-fetch-user - no attributes with user activation
fetch/metadata/generated/element-audio.https.sub.html:
  reason: There is no Sec-Fetch-Storage-Access, and the request that is redirected through http is never recorded
  fail:
    - sec-fetch-site - HTTPS downgrade-upgrade, no attributes
    - sec-fetch-storage-access - Cross-site, no attributes
fetch/metadata/generated/element-embed.https.sub.html:
  reason: There is no Sec-Fetch-Storage-Access, and one subtest expects no-cors where HTML has an embed navigate
  fail:
    - sec-fetch-mode
    - sec-fetch-storage-access - Cross-site
fetch/metadata/generated/element-frame.https.sub.html:
  reason: A frame element has no Sec-Fetch-User after a click, and there is no Sec-Fetch-Storage-Access
  fail:
    - sec-fetch-user with user activation
    - sec-fetch-storage-access - Cross-site
fetch/metadata/generated/element-iframe.https.sub.html:
  reason: A frame's first navigation has no Sec-Fetch-User after a click, and there is no Sec-Fetch-Storage-Access
  fail:
    - sec-fetch-user with user activation
    - sec-fetch-storage-access - Cross-site
fetch/metadata/generated/element-img-environment-change.https.sub.html:
  reason: There is no layout, so an image's environment never changes
  status: timeout
  fail: 22
fetch/metadata/generated/element-img-environment-change.sub.html:
  reason: There is no layout, so an image's environment never changes
  status: timeout
  fail: 18
fetch/metadata/generated/element-img.https.sub.html:
  reason: There is no Sec-Fetch-Storage-Access, and the request that is redirected through http is never recorded
  fail:
    - sec-fetch-site - src - HTTPS downgrade-upgrade, no attributes
    - sec-fetch-storage-access - src - Cross-site, no attributes
    - sec-fetch-storage-access - srcset - Cross-site, no attributes
fetch/metadata/generated/element-input-image.https.sub.html:
  reason: There is no Sec-Fetch-Storage-Access, and the request that is redirected through http is never recorded
  fail:
    - sec-fetch-site - HTTPS downgrade-upgrade, no attributes
    - sec-fetch-storage-access - Cross-site, no attributes
fetch/metadata/generated/element-link-icon.https.sub.html:
  reason: An icon's destination is image, and the test expects none. There is no Sec-Fetch-Storage-Access
  fail:
    - sec-fetch-dest no attributes
    - sec-fetch-storage-access - Cross-site no attributes
fetch/metadata/generated/element-link-prefetch.https.optional.sub.html:
  reason: A prefetch link's as attribute sets no destination, and there is no Sec-Fetch-Storage-Access
  fail: 13
fetch/metadata/generated/element-picture.https.sub.html:
  reason: There is no Sec-Fetch-Storage-Access
  fail:
    - sec-fetch-storage-access - img[src] - Cross-site, no attributes
    - sec-fetch-storage-access - img[srcset] - Cross-site, no attributes
    - sec-fetch-storage-access - source[srcset] - Cross-site, no attributes
fetch/metadata/generated/element-script.https.sub.html:
  reason: There is no Sec-Fetch-Storage-Access
  fail:
    - sec-fetch-storage-access - Cross-site, no attributes
fetch/metadata/generated/element-video-poster.https.sub.html:
  reason: There is no layout, and the test waits for a poster to size its video
  status: timeout
  fail: 20
fetch/metadata/generated/element-video-poster.sub.html:
  reason: There is no layout, and the test waits for a poster to size its video
  status: timeout
  fail: 18
fetch/metadata/generated/element-video.https.sub.html:
  reason: There is no Sec-Fetch-Storage-Access, and the request that is redirected through http is never recorded
  fail:
    - sec-fetch-site - HTTPS downgrade-upgrade, no attributes
    - sec-fetch-storage-access - Cross-site, no attributes
fetch/metadata/generated/fetch-via-serviceworker.https.sub.html:
  reason: There is no Sec-Fetch-Storage-Access
  fail:
    - "sec-fetch-storage-access - Cross-site, init: mode=no-cors, credentials=include - respondWith"
    - "sec-fetch-storage-access - Cross-site, init: mode=no-cors, credentials=include - fallback"
fetch/metadata/generated/fetch.https.sub.html:
  reason: There is no Sec-Fetch-Storage-Access
  fail:
    - "sec-fetch-storage-access - Cross-site, init: mode=no-cors, credentials=include"
fetch/metadata/generated/header-link.https.sub.html:
  reason: Link headers with rel=icon or rel=stylesheet are not fetched
  fail: 37
fetch/metadata/generated/header-link.https.sub.tentative.html:
  reason: Link headers with rel=icon or rel=stylesheet are not fetched
  fail:
    - sec-fetch-dest rel=stylesheet
fetch/metadata/generated/header-link.sub.html:
  reason: Link headers with rel=icon or rel=stylesheet are not fetched
  fail: 36
fetch/metadata/generated/svg-image.https.sub.html:
  reason: An SVG image's destination is image, and the test expects none. A request that is redirected through http fails, and there is no Sec-Fetch-Storage-Access
  fail:
    - sec-fetch-site - HTTPS downgrade-upgrade no attributes
    - sec-fetch-dest no attributes
    - sec-fetch-storage-access - Cross-site no attributes
fetch/metadata/generated/window-history.https.sub.html:
  reason: A page with an opener enters the back/forward cache; the chromium patch does as the test expects
  status: timeout
  fail: 16
fetch/metadata/generated/window-history.sub.html:
  reason: A page with an opener enters the back/forward cache; the chromium patch does as the test expects
  status: timeout
  fail: 30
fetch/metadata/generated/worker-dedicated-importscripts.https.sub.html:
  reason: There is no Sec-Fetch-Storage-Access
  fail:
    - sec-fetch-storage-access - Cross-site
fetch/metadata/paint-worklet.https.html:
  reason: There are no worklets
  fail:
    - The fetch metadata for paint worklet
fetch/metadata/redirect/multiple-redirect-https-downgrade-upgrade.sub.html:
  reason: Tracks fire no load event
  status: timeout
  fail:
    - Https downgrade-upgrade track
fetch/metadata/redirect/redirect-http-upgrade.sub.html:
  reason: Tracks fire no load event
  status: timeout
  fail:
    - Http upgrade track
fetch/metadata/redirect/redirect-https-downgrade.sub.html:
  reason: Tracks fire no load event
  status: timeout
  fail:
    - Https downgrade track
fetch/metadata/track.https.sub.html:
  reason: Tracks fire no load event, and ignore crossorigin
  status: timeout
  fail:
    - Same-Site track
    - Cross-Site track
    - Same-Origin, CORS track
    - "Same-Origin track: sec-fetch-mode"
html/browsers/browsing-the-web/back-forward-cache/broadcastchannel/evict-on-message.tentative.window.js:
  reason: The test expects a cached page to be evicted, which the specs leave to the browser
  fail:
    - BroadcastChannel message while in bfcache should evict the entry.
html/browsers/browsing-the-web/back-forward-cache/eligibility/inflight-fetch-1.html:
  reason: HTML aborts a page's fetches as it is left, which keeps it out of the back/forward cache. On a busy machine the server may answer first
  fail:
    - "Eligibility (in-flight fetch): Header received before BFCache and body received when in BFCache"
    - "Eligibility (in-flight fetch): Header received before BFCache and body received after BFCache"
html/browsers/browsing-the-web/back-forward-cache/eligibility/inflight-fetch-2.html:
  reason: HTML aborts a page's fetches as it is left, which keeps it out of the back/forward cache. On a busy machine the server may answer first
  fail:
    - "Eligibility (in-flight fetch): Header and body received when in BFCache"
    - "Eligibility (in-flight fetch): Header received when in BFCache and body received after BFCache"
    - "Eligibility (in-flight fetch): Header and body received after BFCache"
html/browsers/browsing-the-web/back-forward-cache/eligibility/inflight-fetch-cors.html:
  reason: HTML aborts a page's fetches as it is left, which keeps it out of the back/forward cache. On a busy machine the server may answer first
  fail:
    - "Eligibility (in-flight fetch): CORS succeeded when in BFCache"
    - "Eligibility (in-flight fetch): CORS failed when in BFCache"
html/browsers/browsing-the-web/back-forward-cache/eligibility/inflight-fetch-redirects.html:
  reason: HTML aborts a page's fetches as it is left, which keeps it out of the back/forward cache. On a busy machine the server may answer first
  fail:
    - "Eligibility (in-flight fetch): Redirect header received when in BFCache"
    - "Eligibility (in-flight fetch): Redirect header received when in BFCache w/ CSP passing"
    - "Eligibility (in-flight fetch): Cross-origin redirect header received when in BFCache"
    - "Eligibility (in-flight fetch): Cross-origin redirect header received when in BFCache w/ CSP failing"
html/browsers/browsing-the-web/back-forward-cache/pushstate.https.html:
  reason: The test keeps a page out of the back/forward cache with navigator.keyboard, which uasim lacks
  fail:
    - back navigation to pushState()d page (not in BFCache)
html/browsers/browsing-the-web/back-forward-cache/service-worker-client-postmessage.https.html:
  reason: The test expects a cached page to be evicted, which the specs leave to the browser
  fail:
    - Client.postMessage while a controlled page is in BFCache
html/browsers/browsing-the-web/back-forward-cache/service-worker-unregister.https.html:
  reason: The test expects a cached page to be evicted, which the specs leave to the browser
  fail:
    - Unregister service worker while a controlled page is in BFCache
html/browsers/browsing-the-web/back-forward-cache/storage-events.html:
  reason: HTML keeps a cached page's storage events for its return
  fail:
    - Storage events should not be fired for BFCached pages after becoming active
html/browsers/browsing-the-web/back-forward-cache/weblocks-worker.https.window.js:
  reason: The test needs the page to be cached, and uasim keeps it out because its worker waits for a lock
  fail:
    - WebLocks grant to worker in BFCache is deferred
html/browsers/browsing-the-web/history-traversal/api-availability.html:
  reason: The test assumes that a page with an opener is never put in the back/forward cache
  fail:
    - API availability following history traversal
html/browsers/browsing-the-web/history-traversal/browsing_context_name_cross_origin.html:
  reason: A frame's name is not restored by a traversal
  fail:
    - Restoring window.name on cross-origin history traversal
html/browsers/browsing-the-web/history-traversal/browsing_context_name_cross_origin_2.html:
  reason: The test reads the location of another origin's frame, which throws
  fail:
    - Restoring window.name on cross-origin history traversal
html/browsers/browsing-the-web/history-traversal/browsing_context_name_cross_origin_3.html:
  reason: The test reads the location of another origin's frame, which throws
  fail:
    - Restoring window.name on cross-origin history traversal
html/browsers/browsing-the-web/history-traversal/document-state.https.html:
  reason: The test assumes that a page with an opener is never put in the back/forward cache
  fail:
    - A navigation's initiator origin and referrer are stored in the document state and used on location.reload()
html/browsers/browsing-the-web/history-traversal/pageswap/pageswap-push-navigation-hidden-document.html:
  reason: testdriver's minimize_window is not supported
  status: timeout
  fail:
    - pageswap on navigation from script
html/browsers/browsing-the-web/history-traversal/pageswap/pageswap-traverse-navigation-cross-origin-redirect-no-bfcache.https.sub.html:
  reason: The test keeps a page out of the back/forward cache with navigator.keyboard, which uasim lacks
  status: timeout
  fail:
    - pageswap on traverse navigation from script
html/browsers/browsing-the-web/history-traversal/pageswap/pageswap-traverse-navigation-no-bfcache.https.html:
  reason: The test keeps a page out of the back/forward cache with navigator.keyboard, which uasim lacks
  status: timeout
  fail:
    - pageswap on traverse navigation from script
html/browsers/browsing-the-web/history-traversal/persisted-user-state-restoration/scroll-restoration-fragment-scrolling-cross-origin.html:
  reason: Nothing scrolls, as there is no layout
  status: timeout
  fail:
    - Manual scroll restoration should take precedent over scrolling to fragment in cross origin navigation
html/browsers/browsing-the-web/history-traversal/persisted-user-state-restoration/scroll-restoration-fragment-scrolling-samedoc.html:
  reason: Nothing scrolls, as there is no layout
  fail:
    - Manual scroll restoration should take precedent over scrolling to fragment in cross doc navigation
html/browsers/browsing-the-web/history-traversal/persisted-user-state-restoration/scroll-restoration-navigation-cross-origin.html:
  reason: Nothing scrolls, as there is no layout
  fail:
    - Navigating to new page should reset to "auto" and navigating back should restore and respect scroll restoration mode
html/browsers/browsing-the-web/history-traversal/persisted-user-state-restoration/scroll-restoration-navigation-samedoc.html:
  reason: Nothing scrolls, as there is no layout
  fail:
    - history.{push,replace}State retain scroll restoration mode and navigation in the same document respects it
html/browsers/browsing-the-web/history-traversal/scroll-restoration-order.html:
  reason: Nothing scrolls, as there is no layout
  fail:
    - Traversing history should restore scroll position after dispatching popstate and before dispatching hashchange
html/browsers/browsing-the-web/history-traversal/srcdoc/srcdoc-history-entries.html:
  reason: The test assumes that a page with an opener is never put in the back/forward cache
  status: timeout
  fail:
    - "srcdoc history entries: the container window navigates"
html/browsers/browsing-the-web/history-traversal/window-name-after-cross-origin-main-frame-navigation.sub.html:
  reason: The test expects a popup to lose its name, and HTML spares a tab that has an opener
  fail:
    - window.name should equal "" after a cross-origin main frame navigation
html/browsers/browsing-the-web/navigating-across-documents/006.html:
  reason: HTML sends a submitted form even if a link then navigates its target
  fail:
    - "Link with onclick form submit and href navigation "
html/browsers/browsing-the-web/navigating-across-documents/008.html:
  reason: HTML sends a submitted form even if a link then navigates its target
  fail:
    - "Link with onclick form submit to javascript url and href navigation "
html/browsers/browsing-the-web/navigating-across-documents/012.html:
  reason: The test's own document.write() posts its message first; Chromium fails it too
  fail:
    - "Link with onclick navigation to javascript url with delayed document.write and href navigation "
html/browsers/browsing-the-web/navigating-across-documents/abort-document-window-stop.sub.window.js:
  reason: The test expects the next page's URL during the old page's unload; Chromium fails it too
  fail:
    - Child that immediately stops window during loading does not crash
html/browsers/browsing-the-web/navigating-across-documents/child-navigates-parent-cross-origin.window.js:
  reason: The test expects a browser's limit on navigations, where HTML has only the sandbox
  fail:
    - Child document attempts to navigate cross-origin parent via location
    - Child document attempts to navigate cross-origin parent via location.href
    - Child document attempts to navigate cross-origin parent via location.replace()
html/browsers/browsing-the-web/navigating-across-documents/cross-origin-top-navigation-with-user-activation-in-parent.window.js:
  reason: The test expects a browser's limit on navigations, where HTML has only the sandbox
  fail:
    - Cross-origin top navigation is blocked without user activation, even if the parent has user activation
html/browsers/browsing-the-web/navigating-across-documents/cross-origin-top-navigation-without-user-activation-nested.window.js:
  reason: The test expects a browser's limit on navigations, where HTML has only the sandbox
  fail:
    - Cross-origin top navigation is blocked without user activation, even if iframe is nested and its direct parent is same-site
html/browsers/browsing-the-web/navigating-across-documents/cross-origin-top-navigation-without-user-activation.window.js:
  reason: The test expects a browser's limit on navigations, where HTML has only the sandbox
  fail:
    - Cross-origin top navigation is blocked without user activation
html/browsers/browsing-the-web/navigating-across-documents/failure-check-sequence.https.html:
  reason: There are no reports of Cross-Origin-Embedder-Policy violations
  fail:
    - COEP check precedes X-Frame-Options check
html/browsers/browsing-the-web/navigating-across-documents/grandparent_location_aboutsrcdoc.sub.window.js:
  reason: The test expects Chromium's handling of a navigation to about:srcdoc, which HTML makes an error page
  status: error
  fail:
    - same-origin grandparent sets location to about:srcdoc
    - same-origin grandparent sets location in same-doc navigation
    - same-origin grandparent with sandboxed srcdoc grandchild that self navigates
    - cross-origin grandparent with sandboxed srcdoc grandchild that self navigate
html/browsers/browsing-the-web/navigating-across-documents/javascript-url-load-as-html.xhtml:
  reason: The harness never finishes in this XHTML page, whose external scripts do not block its parser
  status: timeout
html/browsers/browsing-the-web/navigating-across-documents/javascript-url-security-check-failure.sub.html:
  reason: document.domain cannot be set
  fail:
    - cross-origin-domain but same-origin, setting src
    - cross-origin-domain but same-origin, setting location.href
html/browsers/browsing-the-web/navigating-across-documents/javascript-url-security-check-multi-globals.sub.html:
  reason: document.domain cannot be set
  fail:
    - Using iframeEl.src
    - Using location.href
html/browsers/browsing-the-web/navigating-across-documents/javascript-url-security-check-same-origin-domain.sub.html:
  reason: document.domain cannot be set
  fail:
    - "javascript: URL security check for same-origin-domain but not same-origin"
html/browsers/browsing-the-web/navigating-across-documents/multiple-globals/context-for-location-assign.html:
  reason: The calling window is told by its script's URL, and an inserted inline script has none
  fail:
    - Fetch client and URL resolution for location.assign()
html/browsers/browsing-the-web/navigating-across-documents/multiple-globals/context-for-location-href.html:
  reason: The calling window is told by its script's URL, and an inserted inline script has none
  fail:
    - Fetch client and URL resolution for location.href setter
html/browsers/browsing-the-web/navigating-across-documents/multiple-globals/context-for-location.html:
  reason: The calling window is told by its script's URL, and an inserted inline script has none
  fail:
    - Fetch client and URL resolution for location setter
html/browsers/browsing-the-web/navigating-across-documents/multiple-globals/context-for-window-open.html:
  reason: window.open() goes by the window that it is called on, and not by the one whose script was entered
  fail:
    - Fetch client and URL resolution for window.open()
html/browsers/browsing-the-web/navigating-across-documents/navigate_too_many_calls.optional.html:
  reason: The optional limit on the rate of navigations is not modelled
  fail:
    - fragment navigations through navigate are ignored after too many calls
    - rate-limited navigations cancel pending lazy-load iframe navigations
html/browsers/browsing-the-web/navigating-across-documents/plugin-document.historical.html:
  reason: There is no PDF viewer
  fail:
    - Same-origin PDFs must not create accessible Document objects
html/browsers/browsing-the-web/navigating-across-documents/replace-before-load/window-open-popup-during-load.html:
  reason: The test assumes that a page with an opener is never put in the back/forward cache
  status: timeout
  fail:
    - No replace before load, triggered by window.open() on a non-_self window
html/browsers/browsing-the-web/navigating-across-documents/replace-before-load/window-open-popup-during-pageshow.html:
  reason: The test assumes that a page with an opener is never put in the back/forward cache
  fail:
    - No replace before load, triggered by window.open() on a non-_self window
html/browsers/browsing-the-web/navigating-across-documents/top-level-data-url.window.js:
  reason: The test expects a browser's limit on navigations, where HTML has only the sandbox
  fail:
    - Navigating a popup using window.open("data:text/html,...", "", "undefined")
    - Navigating a popup using window.open("data:text/html,...", "", "opener")
    - Navigating a popup using window.open("resources/redirect.py?location=data%3Atext%2Fhtml%2C...", "", "undefined")
    - Navigating a popup using window.open("resources/redirect.py?location=data%3Atext%2Fhtml%2C...", "", "opener")
html/browsers/browsing-the-web/overlapping-navigations-and-traversals/nav-cancelation-1.html:
  reason: The test expects a parent's load event not to wait for a frame's second navigation; Chromium fails it too
  fail:
    - parent cancels a pending navigation in a same-origin child
html/browsers/browsing-the-web/overlapping-navigations-and-traversals/nav-cancelation-2.sub.html:
  reason: The test expects a parent's load event not to wait for a frame's second navigation; Chromium fails it too
  fail:
    - grandparent cancels a pending navigation in a cross-origin grandchild
html/browsers/browsing-the-web/overlapping-navigations-and-traversals/same-document-traversal-cross-document-nav.html:
  reason: The test expects the frame both to go back and to stay; Chromium fails it too
  fail:
    - same-document traversals are not canceled by cross-document navigations
html/browsers/browsing-the-web/read-media/cross-origin-video.html:
  reason: An image or a video is not given a document with an element that shows it
  fail:
    - Test cross origin load of media document in parts
html/browsers/browsing-the-web/read-media/pageload-image-in-popup.html:
  reason: An image or a video is not given a document with an element that shows it
  fail:
    - The document for a standalone media file should have one child in the body.
html/browsers/browsing-the-web/read-media/pageload-image.html:
  reason: An image or a video is not given a document with an element that shows it
  fail:
    - The document for a standalone media file should have one child in the body.
html/browsers/browsing-the-web/read-media/pageload-video.html:
  reason: An image or a video is not given a document with an element that shows it
  fail:
    - The document for a standalone media file should have one child in the body.
html/browsers/browsing-the-web/scroll-to-fragid/003.html:
  reason: Nothing scrolls, as there is no layout
  fail:
    - "Fragment Navigation: Updating scroll position"
html/browsers/browsing-the-web/scroll-to-fragid/fragment-and-encoding-2.html:
  reason: Nothing scrolls, as there is no layout
  fail:
    - Invalid percent-encoded UTF-8 byte should decode as U+FFFD
    - Percent-encoded UTF-8 BOM followed by invalid UTF-8 byte should decode as U+FEFF U+FFFD
    - Percent-encoded UTF-8 byte sequence for U+FFFD should decode as U+FFFD
html/browsers/browsing-the-web/scroll-to-fragid/fragment-and-encoding.html:
  reason: Nothing scrolls, as there is no layout
  fail:
    - U+00FF should find U+00FF
    - Percent-encoded UTF-8 BOM should find U+FEFF as BOM is not stripped when decoding
html/browsers/browsing-the-web/scroll-to-fragid/scroll-frag-percent-encoded.html:
  reason: Nothing scrolls, as there is no layout
  fail:
    - "Fragment Navigation: fragment id should be percent-decoded"
html/browsers/browsing-the-web/scroll-to-fragid/scroll-position-inline-nearest.html:
  reason: Nothing scrolls, as there is no layout
  fail:
    - ScrollToFragment
html/browsers/browsing-the-web/scroll-to-fragid/scroll-position-vertical-lr.html:
  reason: Nothing scrolls, as there is no layout
  fail:
    - "Fragment Navigation: Scroll to block start position in vertical-lr writing mode"
html/browsers/browsing-the-web/scroll-to-fragid/scroll-position-vertical-rl.html:
  reason: Nothing scrolls, as there is no layout
  fail:
    - "Fragment Navigation: Scroll to block start position in vertical-rl writing mode"
html/browsers/browsing-the-web/scroll-to-fragid/scroll-position.html:
  reason: Nothing scrolls, as there is no layout
  fail:
    - "Fragment Navigation: Scroll to block start position"
html/browsers/browsing-the-web/scroll-to-fragid/scroll-restore-on-reload-non-ascii-fragment.html:
  reason: Nothing scrolls, as there is no layout
  fail:
    - Reload preserves scroll position for ASCII fragment
    - Reload preserves scroll position for non-ASCII fragment
html/browsers/browsing-the-web/scroll-to-fragid/scroll-to-anchor-name.html:
  reason: Nothing scrolls, as there is no layout
  fail:
    - "Fragment Navigation: scroll to anchor name is lower priority than equal id"
html/browsers/browsing-the-web/scroll-to-fragid/scroll-to-id-top.html:
  reason: Nothing scrolls, as there is no layout
  fail:
    - "Fragment Navigation: TOP is a valid element id, which overrides navigating to top of the document"
html/browsers/browsing-the-web/scroll-to-fragid/scroll-to-top.html:
  reason: Nothing scrolls, as there is no layout
  fail:
    - "Fragment Navigation: When fragid is TOP scroll to the top of the document"
html/browsers/browsing-the-web/unloading-documents/001.html:
  reason: The test assumes that the page is not cached, and that it unloads before its frames, which is not HTML's order
  fail:
    - document.open in unload
html/browsers/browsing-the-web/unloading-documents/003.html:
  reason: The test assumes that the page is not cached, and that it unloads before its frames, which is not HTML's order
  fail:
    - document.open in beforeunload with link
html/browsers/browsing-the-web/unloading-documents/004.html:
  reason: The test expects document.open() to unload the document, which HTML no longer does
  fail:
    - document.open in beforeunload with button
html/browsers/browsing-the-web/unloading-documents/005.html:
  reason: The test assumes that the page is not cached, and that it unloads before its frames, which is not HTML's order
  fail:
    - document.open in pagehide in iframe
html/browsers/browsing-the-web/unloading-documents/beforeunload-synchronous.html:
  reason: The test expects beforeunload to fire at once, and HTML fires it in a task
  fail:
    - beforeunload event is emitted synchronously
html/browsers/browsing-the-web/unloading-documents/prompt-and-unload-script-closeable.html:
  reason: The test closes its own tab, so it cannot report
  status: timeout
html/browsers/browsing-the-web/unloading-documents/prompt/001.html:
  reason: The test expects beforeunload to fire at once, and HTML fires it in a task
  fail:
    - beforeunload event order
html/browsers/browsing-the-web/unloading-documents/unload/003.html:
  reason: An event's currentTarget is the frame's own window, which is not the object that its parent holds for it
  fail:
    - unload event properties
html/browsers/browsing-the-web/unloading-documents/unload/unload-main-frame-cross-origin.window.js:
  reason: The test assumes that an unload listener keeps a page out of the back/forward cache
  fail:
    - Unload runs in main frame when navigating cross-origin.
html/browsers/browsing-the-web/unloading-documents/unload/unload-main-frame-same-origin.window.js:
  reason: The test assumes that an unload listener keeps a page out of the back/forward cache
  fail:
    - Unload runs in main frame when navigating same-origin.
navigation-timing/idlharness.window.js:
  reason: An interface object is a getter until it is first used, and the getter of performance does not check its receiver
  fail:
    - "PerformanceNavigationTiming interface: existence and properties of interface object"
    - "PerformanceTiming interface: existence and properties of interface object"
    - "PerformanceNavigation interface: existence and properties of interface object"
    - "Performance interface: existence and properties of interface object"
    - "Window interface: attribute performance"
navigation-timing/nav2-test-redirect-server.html:
  reason: A prompt server takes no time on the clock, and the test wants one time to be later than another
  fail:
    - Navigation Timing 2 WPT
navigation-timing/navigation-type-post-backforward.html:
  reason: Going back to a posted form shows an error page, since postResponseCache is off by default
  fail:
    - Navigation type after posting and navigating away and back should be back_forward.
navigation-timing/nested-unload-timing.html:
  reason: The executor navigates before it replies, and HTML then aborts its reply
  status: timeout
  fail:
    - "Navigation Timing: unload event with nested contexts"
navigation-timing/prefetch-transfer-size-executor.html:
  reason: The executor navigates before it replies, and HTML then aborts its reply
  status: timeout
  fail:
    - Navigation timing transfer size for a prefetched navigation should be 0.
navigation-timing/prefetch-transfer-size-iframe.html:
  reason: A prefetched response with no lifetime is not used again
  fail:
    - Navigation timing transfer size for a prefetched navigation should be 0.
navigation-timing/response-start-after-coop-bcg-switch.https.html:
  reason: The test expects redirects to be hidden though they have Timing-Allow-Origin, which contradicts redirect-tao.html
  status: error
  fail:
    - Navigation responseStart is not clamped to zero after a cross-origin COOP browsing context group switch
preload/cross-origin-link-header-on-subresource.sub.html:
  reason: A subresource's Link header preloads nothing, as in HTML
  fail:
    - Link headers on a cross-origin subresource resolve relative URLs against the subresource's URL, not the document's
preload/link-header-on-subresource.html:
  reason: A subresource's Link header preloads nothing, as in HTML
  fail:
    - Makes sure that Link headers on subresources preload resources
preload/onerror-event.html:
  reason: The test expects preloads of audio and video, which HTML has dropped
  fail:
    - Makes sure that preloaded resources trigger the onerror event
preload/onload-event.html:
  reason: The test expects preloads of audio and video, which HTML has dropped
  fail:
    - Makes sure that preloaded resources trigger the onload event
preload/prefetch-document.html:
  reason: The test expects opaque response blocking, which Fetch does not have
  fail:
    - same-site different-origin document prefetch without 'as' should not be consumed
preload/preload-error.sub.html:
  reason: Images are not decoded, so a broken one with an image type loads
  fail:
    - "Decode-error (image): main"
preload/preload-referrer-policy-subresource-header.tentative.html:
  reason: A subresource's Link header preloads nothing, as in HTML
  fail: 49
preload/preload-resource-match.https.html:
  reason: A font is not fetched for an element with no text
  fail:
    - Loading font (anonymous) with link (no-cors) should discard the preloaded response
    - Loading font (anonymous) with link (use-credentials) should discard the preloaded response
preload/preload-strict-dynamic.sub.html:
  reason: The test expects Chromium's check of a preload's nonce under 'strict-dynamic'
  fail:
    - static-no-nonce
preload/subresource-integrity-font.html:
  reason: The test's hashes are not those of its font
  fail: 10
referrer-policy/4K-1/gen/top.http-rp/strict-origin-when-cross-origin/img-tag.http.html:
  reason: The test reads headers from an image's pixels, and there is no canvas
  fail:
    - "Referrer Policy: Expects stripped-referrer for img-tag to same-http origin and keep-origin redirection from http context."
    - "Referrer Policy: Expects stripped-referrer for img-tag to same-http origin and no-redirect redirection from http context."
referrer-policy/css-integration/svg/internal-stylesheet.html:
  reason: SVG's properties, such as fill, load no resources
  fail: 9
referrer-policy/gen/iframe.meta/no-referrer-when-downgrade/img-tag.http.html:
  reason: The test reads headers from an image's pixels, and there is no canvas
  fail: 12
referrer-policy/gen/req.attr/no-referrer/img-tag.http.html:
  reason: The test reads headers from an image's pixels, and there is no canvas
  fail: 12
referrer-policy/gen/srcdoc-inherit.meta/strict-origin/img-tag.http.html:
  reason: The test reads headers from an image's pixels, and there is no canvas
  fail: 12
referrer-policy/gen/top.meta/origin-when-crossorigin/img-tag.http.html:
  reason: The test reads headers from an image's pixels, and there is no canvas
  fail: 12
resource-timing/buffered-flag.any.js:
  reason: A prompt server takes no time on the clock, and the test wants one time to be later than another
  fail:
    - PerformanceObserver with buffered flag sees previous resource entries.
resource-timing/content-encoding.https.html:
  reason: A live response in zstd, with a compression dictionary or in an unknown coding fails
  fail: 9
resource-timing/decoded-body-size-compressed.https.html:
  reason: Compression dictionaries are fetched, but never used
  fail:
    - decodedBodySize for dictionary-compressed brotli (dcb) resource
    - decodedBodySize for dictionary-compressed zstd (dcz) resource
resource-timing/document-domain-no-impact-opener.html:
  reason: Setting document.domain does nothing
  fail:
    - test that document.domain being set doesn't have an impact on the resource timing entry.
resource-timing/encoded-body-size-cached.https.html:
  reason: Compression dictionaries are fetched, but never used
  fail:
    - encodedBodySize and transferSize for dictionary-compressed (dcb) resource served from cache
    - encodedBodySize and transferSize for dictionary-compressed (dcz) resource served from cache
resource-timing/idlharness.any.js:
  reason: An interface object is a getter until it is first used
  fail:
    - "PerformanceResourceTiming interface: existence and properties of interface object"
resource-timing/iframe-failed-commit.html:
  reason: An iframe's csp attribute is not enforced
  fail:
    - Same-origin iframe that doesn't comply with CSP attribute gets reported
    - Same-origin empty iframe with a 200 status gets reported
    - Same-origin empty iframe with a 204 status gets reported
    - Same-origin empty iframe with a 205 status gets reported
resource-timing/iframe-sequence-of-events.html:
  reason: A prompt server takes no time on the clock, and the test wants one time to be later than another
  fail:
    - A iframe should report its RT entry when the response is done and before it is completely loaded
resource-timing/initiator-type/dynamic-insertion.html:
  reason: The test expects Chromium's initiator type for a style sheet, link, where HTML says css
  fail:
    - A stylesheet should have the 'link' initiator type.
resource-timing/initiator-type/link.html:
  reason: The test expects Chromium's initiator type for a style sheet, link, where HTML says css
  fail:
    - The initiator type for <link> must be 'link'
resource-timing/initiator-type/misc.html:
  reason: The image of a body's background attribute has the initiator type css
  fail:
    - The initiator type for <body background> must be 'body'
resource-timing/object-not-found-after-TAO-cross-origin-redirect.html:
  reason: A prompt server takes no time on the clock, and the test wants one time to be later than another
  fail:
    - redirectEnd > redirectStart in timing allowed cross-origin redirect.
resource-timing/render-blocking-status-link.html:
  reason: A preload that has come before its element takes it is not blocking
  fail:
    - Validate render blocking status of link resources in PerformanceResourceTiming
resource-timing/resource-timing-failed-fetch-web-bundle.tentative.html:
  reason: There are no web bundles
  status: error
resource-timing/resource-timing-level1.sub.html:
  reason: A live response starts when its whole head has come, and not at its status line
  fail:
    - "'iframe 250ms delay in headers does not affect responseStart'"
    - "'xmlhttprequest 250ms delay in headers does not affect responseStart'"
    - "'script 250ms delay in headers does not affect responseStart'"
    - "'link 250ms delay in headers does not affect responseStart'"
resource-timing/resource_timing.worker.js:
  reason: A prompt server takes no time on the clock, and the test wants one time to be later than another
  status: timeout
  fail:
    - Performance Resource Entries in workers
resource-timing/status-codes-create-entry.html:
  reason: A prompt server takes no time on the clock, and the test wants one time to be later than another
  fail:
    - Make sure all status codes are reported
resource-timing/tentative/initiator-url/direct.any.js:
  reason: There is no initiatorUrl
  fail:
    - The initiator Url for /images/blue.png?initiator_url_direct_worker initiatorUrl from worker thread must be 'http://web-platform.test:8000/resource-timing/tentative/initiator-url/direct.any.worker.js'
    - The initiator Url for resource-timing/resources/loading-resource-lib.js?direct_any initiatorUrl from worker thread must be 'http://web-platform.test:8000/resource-timing/tentative/initiator-url/direct.any.worker.js'
resource-timing/tentative/initiator-url/event-handler-overwritten.html:
  reason: There is no initiatorUrl
  fail:
    - The initiator Url for /images/red.png?initiator_url_eventhandler initiatorUrl from event handlers must be 'http://web-platform.test:8000/resource-timing/tentative/initiator-url/event-handler-overwritten.html'
resource-timing/tentative/initiator-url/event-handler.html:
  reason: There is no initiatorUrl
  fail:
    - The initiator Url for /images/blue.png?initiator_url_eventhandler initiatorUrl from event handlers must be 'http://web-platform.test:8000/resource-timing/tentative/initiator-url/event-handler.html'
    - The initiator Url for /images/red.png?initiator_url_eventhandler initiatorUrl from event handlers must be 'http://web-platform.test:8000/resource-timing/tentative/initiator-url/event-handler.html'
resource-timing/tentative/initiator-url/external-script-in-posted-task.html:
  reason: There is no initiatorUrl
  status: error
resource-timing/tentative/initiator-url/external-script.html:
  reason: There is no initiatorUrl
  fail:
    - The initiator Url for empty_style.css?no_cache initiatorUrl from external scripts must be 'http://web-platform.test:8000/resource-timing/resources/loading-resources.js'
    - The initiator Url for blue.png?no_cache initiatorUrl from external scripts must be 'http://web-platform.test:8000/resource-timing/resources/loading-resources.js'
    - The initiator Url for empty.js?no_cache initiatorUrl from external scripts must be 'http://web-platform.test:8000/resource-timing/resources/loading-resources.js'
    - The initiator Url for green.html?no_cache initiatorUrl from external scripts must be 'http://web-platform.test:8000/resource-timing/resources/loading-resources.js'
resource-timing/tentative/initiator-url/iframe-post-message.html:
  reason: There is no initiatorUrl
  fail:
    - The initiator Url for /images/blue.png?initiator_url_iframe_postmessage initiatorUrl from iframe postMessage() must be 'http://web-platform.test:8000/resource-timing/tentative/initiator-url/iframe-post-message.html'
resource-timing/tentative/initiator-url/inline-document-write.html:
  reason: There is no initiatorUrl
  fail:
    - The initiator Url for blue.png?inline-script-doc-write initiatorUrl from document-initiated must be 'http://web-platform.test:8000/resource-timing/tentative/initiator-url/inline-document-write.html'
    - The initiator Url for empty_style.css?inline-script-doc-write initiatorUrl from document-initiated must be 'http://web-platform.test:8000/resource-timing/tentative/initiator-url/inline-document-write.html'
    - The initiator Url for empty.js?doc-write initiatorUrl from document-initiated must be 'http://web-platform.test:8000/resource-timing/tentative/initiator-url/inline-document-write.html'
resource-timing/tentative/initiator-url/inline-script.html:
  reason: There is no initiatorUrl
  fail:
    - The initiator Url for blank_page_green.html?no_cache_inline_script initiatorUrl from inline-script must be 'http://web-platform.test:8000/resource-timing/tentative/initiator-url/inline-script.html'
    - The initiator Url for empty_style.css?no_cache_inline_script initiatorUrl from inline-script must be 'http://web-platform.test:8000/resource-timing/tentative/initiator-url/inline-script.html'
    - The initiator Url for blue.png?no_cache_inline_script initiatorUrl from inline-script must be 'http://web-platform.test:8000/resource-timing/tentative/initiator-url/inline-script.html'
resource-timing/tentative/initiator-url/module-script-from-document.html:
  reason: There is no initiatorUrl
  fail:
    - The initiator Url for module-script-imported.js?label=document-src initiatorUrl from document must be 'http://web-platform.test:8000/resource-timing/tentative/initiator-url/module-script-from-document.html'
    - The initiator Url for module-script-imported.js?label=document-static initiatorUrl from document must be 'http://web-platform.test:8000/resource-timing/tentative/initiator-url/module-script-from-document.html'
    - The initiator Url for module-script-imported.js?label=document-dynamic initiatorUrl from document must be 'http://web-platform.test:8000/resource-timing/tentative/initiator-url/module-script-from-document.html'
    - The initiator Url for module-script-imported.js?label=document-add-script initiatorUrl from document must be 'http://web-platform.test:8000/resource-timing/tentative/initiator-url/module-script-from-document.html'
    - The initiator Url for module-script-imported.js?label=document-set-timeout initiatorUrl from document must be 'http://web-platform.test:8000/resource-timing/tentative/initiator-url/module-script-from-document.html'
resource-timing/tentative/initiator-url/module-script-from-dynamic-importer.html:
  reason: There is no initiatorUrl
  fail:
    - The initiator Url for dynamic-module-importer-static initiatorUrl from module-script-importer-module-dynamic.js must be 'http://web-platform.test:8000/resource-timing/resources/module-script-importer-module-dynamic.js'
    - The initiator Url for dynamic-module-importer-dynamic initiatorUrl from module-script-importer-module-dynamic.js must be 'http://web-platform.test:8000/resource-timing/resources/module-script-importer-module-dynamic.js'
    - The initiator Url for dynamic-module-importer-add-script initiatorUrl from module-script-importer-module-dynamic.js must be 'http://web-platform.test:8000/resource-timing/resources/module-script-importer-module-dynamic.js'
resource-timing/tentative/initiator-url/module-script-from-static-importer.html:
  reason: There is no initiatorUrl
  fail:
    - The initiator Url for static-module-importer-static initiatorUrl from module-script-importer-module-static.js must be 'http://web-platform.test:8000/resource-timing/resources/module-script-importer-module-static.js'
    - The initiator Url for static-module-importer-dynamic initiatorUrl from module-script-importer-module-static.js must be 'http://web-platform.test:8000/resource-timing/resources/module-script-importer-module-static.js'
    - The initiator Url for static-module-importer-add-script initiatorUrl from module-script-importer-module-static.js must be 'http://web-platform.test:8000/resource-timing/resources/module-script-importer-module-static.js'
    - The initiator Url for classic-importer-dynamic initiatorUrl from module-script-importer-classic.js must be 'http://web-platform.test:8000/resource-timing/resources/module-script-importer-classic.js'
resource-timing/tentative/initiator-url/module-script-from-worker.html:
  reason: There is no initiatorUrl
  fail:
    - The initiator Url for worker-importer-static initiatorUrl from worker must be 'http://web-platform.test:8000/resource-timing/resources/module-script-worker.js'
    - The initiator Url for a script imported from a worker must be the worker script
resource-timing/tentative/initiator-url/post-message-shared-worker.html:
  reason: There is no initiatorUrl
  fail:
    - check initiatorUrl for resources fetched in message handler in worker thread
resource-timing/tentative/initiator-url/post-message-worker.html:
  reason: There is no initiatorUrl
  fail:
    - check initiatorUrl for resources fetched in message handler in worker thread
resource-timing/tentative/initiator-url/post-task.any.js:
  reason: There is no initiatorUrl
  status: error
resource-timing/tentative/initiator-url/post-task.html:
  reason: There is no initiatorUrl
  status: error
resource-timing/tentative/initiator-url/promise.any.js:
  reason: There is no initiatorUrl
  fail:
    - The initiator Url for /images/blue.png?initiator_url_promise_worker initiatorUrl from promise in worker thread must be 'http://web-platform.test:8000/resource-timing/tentative/initiator-url/promise.any.worker.js'
resource-timing/tentative/initiator-url/promise.html:
  reason: There is no initiatorUrl
  fail:
    - The initiator Url for /images/blue.png?initiator_url_promise initiatorUrl from fullfilled promise must be 'http://web-platform.test:8000/resource-timing/tentative/initiator-url/promise.html'
resource-timing/tentative/initiator-url/queue-microtask.any.js:
  reason: There is no initiatorUrl
  fail:
    - The initiator Url for /images/blue.png?initiator_url_queuemicrotask_worker initiatorUrl from queueMicrotask() in worker thread must be 'http://web-platform.test:8000/resource-timing/tentative/initiator-url/queue-microtask.any.worker.js'
resource-timing/tentative/initiator-url/queue-microtask.html:
  reason: There is no initiatorUrl
  fail:
    - The initiator Url for /images/blue.png?initiator_url_queuemicrotask initiatorUrl from queueMicrotask() must be 'http://web-platform.test:8000/resource-timing/tentative/initiator-url/queue-microtask.html'
resource-timing/tentative/initiator-url/request-animation-frame.html:
  reason: There is no initiatorUrl
  fail:
    - The initiator Url for /images/blue.png?initiator_url_requestanimationframe initiatorUrl from requestAnimationFrame() must be 'http://web-platform.test:8000/resource-timing/tentative/initiator-url/request-animation-frame.html'
resource-timing/tentative/initiator-url/request-idle-callback.html:
  reason: There is no initiatorUrl
  fail:
    - |-
      The initiator Url for function test(func, name, properties)
          {
              if (tests.promise_setup_called) {
                  tests.status.status = tests.status.ERROR;
                  tests.status.message = '`test` invoked after `promise_setup`';
                  tests.complete();
              }
              var test_name = get_test_name(func, name);
              var test_obj = new Test(test_name, properties);
              var value = test_obj.step(func, test_obj, test_obj);

              if (value !== undefined) {
                  var msg = 'Test named "' + test_name +
                      '" passed a function to `test` that returned a value.';

                  try {
                      if (value && typeof value.then === 'function') {
                          msg += ' Consider using `promise_test` instead when ' +
                              'using Promises or async/await.';
                      }
                  } catch (err) {}

                  tests.status.status = tests.status.ERROR;
                  tests.status.message = msg;
              }

              if (test_obj.phase === test_obj.phases.STARTED) {
                  test_obj.done();
              }
          } initiatorUrl from requestIdleCallback() must be 'http://web-platform.test:8000/resource-timing/tentative/initiator-url/request-idle-callback.html'
resource-timing/tentative/initiator-url/set-interval.any.js:
  reason: There is no initiatorUrl
  fail:
    - The initiator Url for /images/blue.png?initiator_url_setinterval_worker initiatorUrl from setInterval() in worker thread must be 'http://web-platform.test:8000/resource-timing/tentative/initiator-url/set-interval.any.worker.js'
resource-timing/tentative/initiator-url/set-interval.html:
  reason: There is no initiatorUrl
  fail:
    - The initiator Url for /images/blue.png?initiator_url_setinterval initiatorUrl from setInterval() must be 'http://web-platform.test:8000/resource-timing/tentative/initiator-url/set-interval.html'
resource-timing/tentative/initiator-url/set-timeout.any.js:
  reason: There is no initiatorUrl
  fail:
    - The initiator Url for /images/blue.png?initiator_url_settimeout_worker initiatorUrl from setTimeout() in worker thread must be 'http://web-platform.test:8000/resource-timing/tentative/initiator-url/set-timeout.any.worker.js'
resource-timing/tentative/initiator-url/set-timeout.html:
  reason: There is no initiatorUrl
  fail:
    - The initiator Url for /images/blue.png?initiator_url_settimeout initiatorUrl from setTimeout() must be 'http://web-platform.test:8000/resource-timing/tentative/initiator-url/set-timeout.html'
resource-timing/tentative/initiator-url/static-resource.html:
  reason: There is no initiatorUrl
  fail: 10
resource-timing/tentative/initiator-url/stylesheet-dynamic.html:
  reason: There is no initiatorUrl
  fail:
    - The initiator Url for nested-dynamic-initiator.css initiatorUrl from document must be 'http://web-platform.test:8000/resource-timing/tentative/initiator-url/stylesheet-dynamic.html'
    - The initiator Url for resource_timing_test0.css?label=dynamic-initiator initiatorUrl from style sheet must be 'http://web-platform.test:8000/resource-timing/resources/nested-dynamic-initiator.css'
    - The initiator Url for Ahem.ttf?label=dynamic-initiator initiatorUrl from style sheet must be 'http://web-platform.test:8000/resource-timing/resources/nested-dynamic-initiator.css'
    - The initiator Url for blue.png?label=dynamic-initiator initiatorUrl from style sheet must be 'http://web-platform.test:8000/resource-timing/resources/nested-dynamic-initiator.css'
resource-timing/tentative/initiator-url/stylesheet-static.html:
  reason: There is no initiatorUrl
  fail:
    - The initiator Url for resource_timing_test0.css?label=initiator initiatorUrl from style sheet must be 'http://web-platform.test:8000/resource-timing/resources/nested-initiator.css'
    - The initiator Url for Ahem.ttf?label=initiator initiatorUrl from style sheet must be 'http://web-platform.test:8000/resource-timing/resources/nested-initiator.css'
    - The initiator Url for blue.png?label=initiator initiatorUrl from style sheet must be 'http://web-platform.test:8000/resource-timing/resources/nested-initiator.css'
resource-timing/tentative/initiator-url/xml-http-request.html:
  reason: There is no initiatorUrl
  fail:
    - The initiator Url for /images/blue.png?initiator_url_xmlhttprequest initiatorUrl from XMLHttpRequest() must be 'http://web-platform.test:8000/resource-timing/tentative/initiator-url/xml-http-request.html'
resource-timing/test_resource_timing.html:
  reason: The test expects Chromium's initiator type for a style sheet, link, where HTML says css
  fail:
    - PerformanceEntry has correct name, initiatorType, startTime, and duration (link)
resource-timing/test_resource_timing.https.html:
  reason: The test expects Chromium's initiator type for a style sheet, link, where HTML says css
  fail:
    - PerformanceEntry has correct name, initiatorType, startTime, and duration (link)
resource-timing/worklet-rt-entries.https.html:
  reason: There are no worklets
  fail:
    - Worklets should generate Resource Timing Entries
service-workers/cache-storage/cache-storage-buckets.https.any.html:
  reason: There are no storage buckets. The test's helper in storage/buckets was not in the checkout either
  fail:
    - caches from different buckets have different contents
    - cache.open promise is rejected when bucket is gone
service-workers/cache-storage/cache-storage-buckets.https.any.serviceworker.html:
  reason: There are no storage buckets. The test's helper in storage/buckets was not in the checkout either
  status: error
service-workers/cache-storage/cache-storage-buckets.https.any.sharedworker.html:
  reason: There are no storage buckets. The test's helper in storage/buckets was not in the checkout either
  status: error
service-workers/cache-storage/cache-storage-buckets.https.any.worker.html:
  reason: There are no storage buckets. The test's helper in storage/buckets was not in the checkout either
  status: error
service-workers/cache-storage/sandboxed-iframes.https.html:
  reason: Reading caches in a sandboxed frame throws, and the test expects open() to reject
  fail:
    - Sandboxed iframe without allow-same-origin is denied access
speculation-rules/prefetch/clear-prefetch-cache-after-clear-site-data-cache.https.html:
  reason: "Clear-Site-Data: \"*\" includes executionContexts, which reloads the test's page"
  status: error
speculation-rules/prefetch/different-initiators.sub.https.html:
  reason: A prefetch is used even if its URL has gained a service worker since
  fail:
    - Cross-initiator prefetches using ServiceWorker tricks
speculation-rules/prefetch/document-rules.https.html?include=baseURLChangedByBaseElement:
  reason: A rule's URL pattern keeps the base URL that it was parsed with
  fail:
    - document-rules
speculation-rules/prefetch/document-rules.https.html?include=baseURLChangedBySameDocumentNavigation:
  reason: A rule's URL pattern keeps the base URL that it was parsed with
  fail:
    - document-rules
speculation-rules/prefetch/fragment.https.html:
  reason: A rule may prefetch a fragment of the document's own URL; the chromium patch does as the test expects
  fail:
    - fragment links to the current document URL are not prefetched
speculation-rules/prefetch/mutate-rules.https.html:
  reason: Changing a rule script's text removes its rules
  fail:
    - Removing a rule from the <script type=speculationrules> must not cancel the prefetch
speculation-rules/prefetch/no-vary-search/prefetch-single-with-hint.https.html?1-1:
  reason: The test unblocks its server with a fetch in beforeunload, which the navigation aborts; the chromium patch does as the test expects
  status: timeout
  fail:
    - Use in-flight prefetch as query parameter b has the same value.
speculation-rules/prefetch/no-vary-search/prefetch-single-with-hint.https.html?10-10:
  reason: The test unblocks its server with a fetch in beforeunload, which the navigation aborts; the chromium patch does as the test expects
  status: timeout
  fail:
    - Use in-flight prefetch as all query parameters except c can be ignored. Only the last except matters.
speculation-rules/prefetch/no-vary-search/prefetch-single-with-hint.https.html?11-11:
  reason: The test unblocks its server with a fetch in beforeunload, which the navigation aborts; the chromium patch does as the test expects
  status: timeout
  fail:
    - Don't use in-flight prefetch as even though all query parameters except c can be ignored, c has different value.
speculation-rules/prefetch/no-vary-search/prefetch-single-with-hint.https.html?12-12:
  reason: The test unblocks its server with a fetch in beforeunload, which the navigation aborts; the chromium patch does as the test expects
  status: timeout
  fail:
    - Use in-flight prefetch as even though all query parameters except c and d can be ignored, c value matches and d value matches.
speculation-rules/prefetch/no-vary-search/prefetch-single-with-hint.https.html?13-13:
  reason: The test unblocks its server with a fetch in beforeunload, which the navigation aborts; the chromium patch does as the test expects
  status: timeout
  fail:
    - Use in-flight prefetch as even though all query parameters except c and d can be ignored, c value matches and d value matches. Some query parameters to be ignored appear multiple times in the query.
speculation-rules/prefetch/no-vary-search/prefetch-single-with-hint.https.html?14-14:
  reason: The test unblocks its server with a fetch in beforeunload, which the navigation aborts; the chromium patch does as the test expects
  status: timeout
  fail:
    - Use in-flight prefetch as all query parameters except c can be ignored. Allow extension via parameters.
speculation-rules/prefetch/no-vary-search/prefetch-single-with-hint.https.html?15-15:
  reason: The test unblocks its server with a fetch in beforeunload, which the navigation aborts; the chromium patch does as the test expects
  status: timeout
  fail:
    - Use in-flight prefetch as query parameter c can be ignored. Allow extension via parameters.
speculation-rules/prefetch/no-vary-search/prefetch-single-with-hint.https.html?16-16:
  reason: The test unblocks its server with a fetch in beforeunload, which the navigation aborts; the chromium patch does as the test expects
  status: timeout
  fail:
    - Use in-flight prefetch as the URLs have the values in different order for a. Allow extension via parameters.
speculation-rules/prefetch/no-vary-search/prefetch-single-with-hint.https.html?17-17:
  reason: The test unblocks its server with a fetch in beforeunload, which the navigation aborts; the chromium patch does as the test expects
  status: timeout
  fail:
    - Use in-flight prefetch as the URLs do not vary on any query parameters. Allow extension via parameters.
speculation-rules/prefetch/no-vary-search/prefetch-single-with-hint.https.html?18-18:
  reason: The test unblocks its server with a fetch in beforeunload, which the navigation aborts; the chromium patch does as the test expects
  status: timeout
  fail:
    - Use in-flight prefetch as all query parameters except c can be ignored. Allow extension via parameters.
speculation-rules/prefetch/no-vary-search/prefetch-single-with-hint.https.html?19-19:
  reason: The test unblocks its server with a fetch in beforeunload, which the navigation aborts; the chromium patch does as the test expects
  status: timeout
  fail:
    - Don't use the in-flight prefetched URL. Empty No-Vary-Search means default URL variance. The prefetched and the navigated URLs have to be the same.
speculation-rules/prefetch/no-vary-search/prefetch-single-with-hint.https.html?20-20:
  reason: The test unblocks its server with a fetch in beforeunload, which the navigation aborts; the chromium patch does as the test expects
  status: timeout
  fail:
    - Use the in-flight prefetch. Empty No-Vary-Search means default URL variance. The prefetched and the navigated URLs have to be the same.
speculation-rules/prefetch/no-vary-search/prefetch-single-with-hint.https.html?21-21:
  reason: The test unblocks its server with a fetch in beforeunload, which the navigation aborts; the chromium patch does as the test expects
  status: timeout
  fail:
    - Use the in-flight prefetch. Invalid No-Vary-Search means default URL variance. The prefetched and the navigated URLs have to be the same.
speculation-rules/prefetch/no-vary-search/prefetch-single-with-hint.https.html?24-24:
  reason: The test unblocks its server with a fetch in beforeunload, which the navigation aborts; the chromium patch does as the test expects
  status: timeout
  fail:
    - Use the in-flight prefetch. Empty No-Vary-Search means default URL variance. The prefetched and the navigated URLs have to be the same.
speculation-rules/prefetch/no-vary-search/prefetch-single-with-hint.https.html?25-25:
  reason: The test unblocks its server with a fetch in beforeunload, which the navigation aborts; the chromium patch does as the test expects
  status: timeout
  fail:
    - Use the in-flight prefetch. Non-ASCII key - 2 UTF-8 code units. Don't vary the response on the non-ASCII key.
speculation-rules/prefetch/no-vary-search/prefetch-single-with-hint.https.html?26-26:
  reason: The test unblocks its server with a fetch in beforeunload, which the navigation aborts; the chromium patch does as the test expects
  status: timeout
  fail:
    - Use the in-flight prefetch. Non-ASCII key - 2 UTF-8 code units. Don't vary the response on the non-ASCII key.
speculation-rules/prefetch/no-vary-search/prefetch-single-with-hint.https.html?27-27:
  reason: The test unblocks its server with a fetch in beforeunload, which the navigation aborts; the chromium patch does as the test expects
  status: timeout
  fail:
    - Don't use the in-flight prefetch. Non-ASCII key - 2 UTF-8 code units. Vary the response on the non-ASCII key.
speculation-rules/prefetch/no-vary-search/prefetch-single-with-hint.https.html?28-last:
  reason: The test unblocks its server with a fetch in beforeunload, which the navigation aborts; the chromium patch does as the test expects
  status: timeout
  fail:
    - Use the in-flight prefetch. Non-ASCII key - 2 UTF-8 code units. Vary the response on the non-ASCII key.
speculation-rules/prefetch/no-vary-search/prefetch-single-with-hint.https.html?4-4:
  reason: The test unblocks its server with a fetch in beforeunload, which the navigation aborts; the chromium patch does as the test expects
  status: timeout
  fail:
    - Use in-flight prefetch as the URLs do not vary by a and b.
speculation-rules/prefetch/no-vary-search/prefetch-single-with-hint.https.html?6-6:
  reason: The test unblocks its server with a fetch in beforeunload, which the navigation aborts; the chromium patch does as the test expects
  status: timeout
  fail:
    - Use in-flight prefetch as the URLs have the same values for all keys, only differing by order.
speculation-rules/prefetch/no-vary-search/prefetch-single-with-hint.https.html?7-7:
  reason: The test unblocks its server with a fetch in beforeunload, which the navigation aborts; the chromium patch does as the test expects
  status: timeout
  fail:
    - Use in-flight prefetch as the URLs have the same values for all keys, only differing by order and using ?1 for specifying a true value.
speculation-rules/prefetch/no-vary-search/prefetch-single-with-hint.https.html?8-8:
  reason: The test unblocks its server with a fetch in beforeunload, which the navigation aborts; the chromium patch does as the test expects
  status: timeout
  fail:
    - Don't use in-flight prefetch as key-order is set to false and the URLs are not identical.
speculation-rules/prefetch/no-vary-search/prefetch-single-with-hint.https.html?9-9:
  reason: The test unblocks its server with a fetch in beforeunload, which the navigation aborts; the chromium patch does as the test expects
  status: timeout
  fail:
    - Use in-flight prefetch as all query parameters except c can be ignored.
speculation-rules/prefetch/prefetch-traverse-reload.sub.html:
  reason: It needs the WPT server's WebSocket port, which uasim wpt does not reach
  status: timeout
  fail:
    - prefetches can be used for traversal navigations
    - History's Document is used for traversal navigations
    - prefetches can be used for reload navigations
speculation-rules/prefetch/tentative/cookie-indices.https.html?include=changed:
  reason: There is no Cookie-Indices
  fail:
    - Cookie-Indices should prevent a prefetch from being used if the cookie has changed.
speculation-rules/prefetch/tentative/cookie-indices.https.html?include=changedWithRedirect:
  reason: There is no Cookie-Indices
  fail:
    - Cookie-Indices should prevent a prefetch from succeeding if the cookie changed, with a redirect
speculation-rules/prefetch/tentative/cookie-indices.https.html?include=changedWithRedirect2:
  reason: There is no Cookie-Indices
  fail:
    - If the redirect needs to be rerequested but goes to the same place and that one doesn't vary, we actually can use the prefetched final response.
speculation-rules/prefetch/tentative/cookie-indices.https.html?include=changedWithRedirect3:
  reason: There is no Cookie-Indices
  status: timeout
  fail:
    - If the redirect needs to be rerequested and goes elsewhere, we cannot can use the prefetched final response.
speculation-rules/prefetch/tentative/cookie-indices.https.html?include=unchanged:
  reason: There is no Cookie-Indices
  fail:
    - Cookie-Indices should not prevent a prefetch from succeeding if the cookie has not changed.
speculation-rules/prefetch/tentative/cookie-indices.https.html?include=unchangedWithRedirect:
  reason: There is no Cookie-Indices
  fail:
    - Cookie-Indices should not prevent a prefetch from succeeding with unchanged cookies, even with redirect
speculation-rules/prefetch/tentative/service-worker/basic.sub.https.html?origin=cross-site&sw=fetch-handler:
  reason: A page that was prefetched from another site is not controlled by its service worker
  fail:
    - Prefetch with ServiceWorker (fetch-handler)
speculation-rules/prefetch/tentative/service-worker/basic.sub.https.html?origin=cross-site&sw=fetch-handler&clientId:
  reason: A page that was prefetched from another site is not controlled by its service worker
  fail:
    - Prefetch with ServiceWorker (fetch-handler)
speculation-rules/prefetch/tentative/service-worker/basic.sub.https.html?origin=cross-site&sw=fetch-handler-to-fallback:
  reason: A page that was prefetched from another site is not controlled by its service worker
  fail:
    - Prefetch with ServiceWorker (fetch-handler-to-fallback)
speculation-rules/prefetch/tentative/service-worker/basic.sub.https.html?origin=cross-site&sw=fetch-handler-to-fallback&clientId:
  reason: A page that was prefetched from another site is not controlled by its service worker
  fail:
    - Prefetch with ServiceWorker (fetch-handler-to-fallback)
speculation-rules/prefetch/tentative/service-worker/basic.sub.https.html?origin=cross-site&sw=no-fetch-handler:
  reason: A page that was prefetched from another site is not controlled by its service worker
  fail:
    - Prefetch with ServiceWorker (no-fetch-handler)
speculation-rules/prefetch/tentative/service-worker/basic.sub.https.html?origin=cross-site&sw=no-fetch-handler&clientId:
  reason: A page that was prefetched from another site is not controlled by its service worker
  fail:
    - Prefetch with ServiceWorker (no-fetch-handler)
speculation-rules/prefetch/tentative/service-worker/redirect.sub.https.html?origin=same-site&sc=in-in&sw=fetch-handler:
  reason: A prefetch that is redirected into or out of a service worker's scope is used, and the test expects it to fail
  fail:
    - Prefetch with ServiceWorker (fetch-handler)
speculation-rules/prefetch/tentative/service-worker/redirect.sub.https.html?origin=same-site&sc=in-in&sw=fetch-handler-synthetic:
  reason: A prefetch that is redirected into or out of a service worker's scope is used, and the test expects it to fail
  fail:
    - Prefetch with ServiceWorker (fetch-handler-synthetic)
speculation-rules/prefetch/tentative/service-worker/redirect.sub.https.html?origin=same-site&sc=in-in&sw=fetch-handler-to-fallback:
  reason: A prefetch that is redirected into or out of a service worker's scope is used, and the test expects it to fail
  fail:
    - Prefetch with ServiceWorker (fetch-handler-to-fallback)
speculation-rules/prefetch/tentative/service-worker/redirect.sub.https.html?origin=same-site&sc=in-in&sw=no-fetch-handler:
  reason: A prefetch that is redirected into or out of a service worker's scope is used, and the test expects it to fail
  fail:
    - Prefetch with ServiceWorker (no-fetch-handler)
speculation-rules/prefetch/tentative/service-worker/redirect.sub.https.html?origin=same-site&sc=in-out&sw=fetch-handler:
  reason: A prefetch that is redirected into or out of a service worker's scope is used, and the test expects it to fail
  fail:
    - Prefetch with ServiceWorker (fetch-handler)
speculation-rules/prefetch/tentative/service-worker/redirect.sub.https.html?origin=same-site&sc=in-out&sw=fetch-handler-synthetic:
  reason: A prefetch that is redirected into or out of a service worker's scope is used, and the test expects it to fail
  fail:
    - Prefetch with ServiceWorker (fetch-handler-synthetic)
speculation-rules/prefetch/tentative/service-worker/redirect.sub.https.html?origin=same-site&sc=in-out&sw=fetch-handler-to-fallback:
  reason: A prefetch that is redirected into or out of a service worker's scope is used, and the test expects it to fail
  fail:
    - Prefetch with ServiceWorker (fetch-handler-to-fallback)
speculation-rules/prefetch/tentative/service-worker/redirect.sub.https.html?origin=same-site&sc=in-out&sw=no-fetch-handler:
  reason: A prefetch that is redirected into or out of a service worker's scope is used, and the test expects it to fail
  fail:
    - Prefetch with ServiceWorker (no-fetch-handler)
speculation-rules/prefetch/tentative/service-worker/redirect.sub.https.html?origin=same-site&sc=out-in&sw=fetch-handler:
  reason: A prefetch that is redirected into or out of a service worker's scope is used, and the test expects it to fail
  fail:
    - Prefetch with ServiceWorker (fetch-handler)
speculation-rules/prefetch/tentative/service-worker/redirect.sub.https.html?origin=same-site&sc=out-in&sw=fetch-handler-to-fallback:
  reason: A prefetch that is redirected into or out of a service worker's scope is used, and the test expects it to fail
  fail:
    - Prefetch with ServiceWorker (fetch-handler-to-fallback)
speculation-rules/prefetch/tentative/service-worker/redirect.sub.https.html?origin=same-site&sc=out-in&sw=no-fetch-handler:
  reason: A prefetch that is redirected into or out of a service worker's scope is used, and the test expects it to fail
  fail:
    - Prefetch with ServiceWorker (no-fetch-handler)
speculation-rules/prefetch/user-pass.https.html:
  reason: Its popup logs in by its URL, and then never polls the dispatcher
  status: timeout
  fail:
    - test www-authenticate basic does not forward credentials to cross-origin pages.
speculation-rules/prerender/accept-client-hint-cache.https.html:
  reason: The test expects Accept-CH to add to the origin's hints, and it replaces them
  fail:
    - Prerender page should maintain their own client hints cache and do not propagate it tothe global cache until activation
speculation-rules/prerender/activation-by-form-submission.https.html:
  reason: A rule's form_submission is not in the pinned spec
  status: timeout
  fail:
    - Prerender activation by form submission
speculation-rules/prerender/cancel-prerendering-after-clear-site-data-cache-same-origin.https.html:
  reason: "The test's Clear-Site-Data: \"*\" reloads the test's own page, as the spec says"
  status: error
speculation-rules/prerender/cookies.https.html:
  reason: The test cleans up with cookieStore, which uasim lacks
  fail:
    - prerendering page should be able to access cookies
speculation-rules/prerender/cross-origin-iframe-prerender-nesting.https.html:
  reason: The test expects each frame to opt in for its own frames, and the spec asks only the top-level page
  fail:
    - cross-origin nested iframes should follow parent SLM header rules.
speculation-rules/prerender/csp-form-action.https.html:
  reason: A rule's form_submission is not in the pinned spec
  status: timeout
  fail:
    - Prerender initial navigation with form_submission is blocked by CSP form-action 'none'
speculation-rules/prerender/csp-script-src-self.https.html:
  reason: The test races two writes to the server, and the wrong one wins
  fail:
    - Test if CSP script-src self does not permit inline speculationrules.
speculation-rules/prerender/csp-script-src-strict-dynamic.https.html:
  reason: The test expects 'strict-dynamic' to allow inserted rules, as in Chromium, and CSP applies it only to scripts
  status: timeout
  fail:
    - Test if CSP script-src strict-dynamic allows inline speculationrules injected from the permitted scripts.
speculation-rules/prerender/headers.https.html:
  reason: The test expects Sec-Purpose on a frame's request that waited for activation, and the spec sets it as the request is made
  fail:
    - Headers after activation (plus cross-origin iframe before activation)
speculation-rules/prerender/media-autoplay.https.html:
  reason: Media is never decoded or played
  fail:
    - media autoplay should defer playback
speculation-rules/prerender/no-vary-search-hint-target-blank.https.html?17-17:
  reason: The prerendered page is ready before the navigation, so its wrong hint does not matter; Chromium fails it too
  fail:
    - Use in-flight prefetch as the URLs do not vary on any query parameters. Allow extension via parameters.
speculation-rules/prerender/no-vary-search-hint.https.html?17-17:
  reason: The prerendered page is ready before the navigation, so its wrong hint does not matter; Chromium fails it too
  fail:
    - Use in-flight prefetch as the URLs do not vary on any query parameters. Allow extension via parameters.
speculation-rules/prerender/prerender-while-prerender.https.html:
  reason: A navigation waits for a prerender that starts just after it
  fail:
    - Prerendering inside a prerender doesn't work, and navigating inside prerenderingchange is fine
speculation-rules/prerender/protocol-handler-register.https.html:
  reason: There are no protocol handlers
  status: error
  fail:
    - prerendering page registerProtocolHandler call defers registration until activation.
speculation-rules/prerender/protocol-handler-unregister.https.html:
  reason: There are no protocol handlers
  status: error
  fail:
    - prerendering page unregisterProtocolHandler call defers registration until activation.
speculation-rules/prerender/protocol-handler-validation.https.html:
  reason: There are no protocol handlers
  fail:
    - prerendering page registerProtocolHandler calls with invalid URI scheme should fail synchronously.
    - prerendering page registerProtocolHandler calls with invalid URI template should fail synchronously.
    - prerendering page unregisterProtocolHandler calls with invalid URI scheme should fail synchronously.
    - prerendering page unregisterProtocolHandler calls with invalid URI template should fail synchronously.
speculation-rules/prerender/restriction-audio-setSinkId-with-invalid-sinkId.https.tentative.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  status: timeout
  fail:
    - |-
      the access to the setSinkId of Audio API with the invalid sinkId should be
          deferred until the prerendered page is activated
speculation-rules/prerender/restriction-audio-setSinkId.https.tentative.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  status: timeout
  fail:
    - |-
      the access to the setSinkId of Audio API should be deferred until the
          prerendered page is activated
speculation-rules/prerender/restriction-background-fetch.https.html:
  reason: There is no Background Fetch, Periodic Background Sync or Push
  fail:
    - |-
      The access to the Background Fetch API should be deferred until the
          prerendered page is activated
speculation-rules/prerender/restriction-background-sync.https.html:
  reason: There is no Background Fetch, Periodic Background Sync or Push
  fail:
    - |-
      The access to the Background Sync API should be deferred until the
          prerendered page is activated
speculation-rules/prerender/restriction-battery-status.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  status: timeout
  fail:
    - |-
      the access to the Battery Status API should be deferred until the
         prerendered page is activated
speculation-rules/prerender/restriction-bluetooth.tentative.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  status: timeout
  fail:
    - |-
      the access to the Bluetooth API should be deferred until the
         prerendered page is activated
speculation-rules/prerender/restriction-encrypted-media-unsupported-config.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  status: timeout
  fail:
    - |-
      the access to the Encrypted Media API should be deferred with the
          unsupported configurations until the prerendered page is activated
speculation-rules/prerender/restriction-encrypted-media.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  status: timeout
  fail:
    - |-
      the access to the Encrypted Media API should be deferred until the
          prerendered page is activated
speculation-rules/prerender/restriction-idle-detection.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  fail:
    - prerendering pages should not be able to invoke the Idle Detection API
speculation-rules/prerender/restriction-local-file-system-access.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  fail:
    - prerendering pages should not be able to access the local file system via the File System Access API
speculation-rules/prerender/restriction-media-auto-play-attribute.https.html:
  reason: Media is never decoded or played
  status: timeout
  fail:
    - autoplay of the audio media should be deferred until the prerendered page is activated
    - autoplay of the video media should be deferred until the prerendered page is activated
speculation-rules/prerender/restriction-media-camera.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  status: timeout
  fail:
    - |-
      the access to the camera of the user media should be deferred until the
          prerendered page is activated
speculation-rules/prerender/restriction-media-capabilities-decoding-info.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  status: timeout
  fail:
    - |-
      The access to the MediaCapabilities decodingInfo API should be granted
          during prerendering
speculation-rules/prerender/restriction-media-capabilities-encoding-info.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  status: timeout
  fail:
    - |-
      The access to the MediaCapabilities encodingInfo API should be granted
          during prerendering
speculation-rules/prerender/restriction-media-device-info.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  status: timeout
  fail:
    - |-
      the access to the Media Device Info should be deferred until the prerendered
          page is activated
speculation-rules/prerender/restriction-media-microphone.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  status: timeout
  fail:
    - |-
      the access to the Microphone of the user media should be deferred until the
          prerendered page is activated
speculation-rules/prerender/restriction-media-play.https.html:
  reason: Media is never decoded or played
  status: timeout
  fail:
    - play of the audio media should be deferred until the prerendered page is activated
    - play of the video media should be deferred until the prerendered page is activated
speculation-rules/prerender/restriction-midi-sysex.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  fail:
    - |-
      the access to the Midi API should be deferred until the prerendered page is
        activated
speculation-rules/prerender/restriction-midi.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  fail:
    - |-
      the access to the Midi API should be deferred until the prerendered page is
        activated
speculation-rules/prerender/restriction-notification.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  fail:
    - |-
      it is allowed to access the notification API in the prerenderingchange
          event
    - |-
      Displaying Notification should be deferred until the prerendered page is
       activated
speculation-rules/prerender/restriction-presentation-request.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  status: timeout
  fail:
    - prerendering page cannot start presentation
speculation-rules/prerender/restriction-push.https.html:
  reason: There is no Background Fetch, Periodic Background Sync or Push
  fail:
    - |-
      The access to the Push API should be deferred until the prerendered page is
          activated
speculation-rules/prerender/restriction-request-picture-in-picture.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  status: timeout
  fail:
    - prerendering page cannot invokeHTMLVideoElement.requestPictureInPicture
speculation-rules/prerender/restriction-screen-capture.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  fail:
    - prerendering pages should not be able to invoke the Screen Capture API
speculation-rules/prerender/restriction-screen-orientation-lock.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  status: timeout
  fail:
    - |-
      The access to the Screen Orienation Lock API should be deferred until the
          prerendered page is activated
speculation-rules/prerender/restriction-sensor-accelerometer.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  fail:
    - |-
      the access to the Accelerometer API should be deferred until the prerendered
          page is activated
speculation-rules/prerender/restriction-sensor-ambient-light-sensor.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  fail:
    - |-
      the access to the Ambient Light Sensor API should be deferred until the
          prerendered page is activated
speculation-rules/prerender/restriction-sensor-gyroscope.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  fail:
    - |-
      the access to the Gyroscope API should be deferred until the prerendered
          page is activated
speculation-rules/prerender/restriction-sensor-magnetometer.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  fail:
    - |-
      the access to the Magnetometer API should be deferred until the prerendered
          page is activated
speculation-rules/prerender/restriction-speech-synthesis.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  fail:
    - speechSynthesis.speak(utterance) should be deferred until the prerendered page is activated
    - speechSynthesis.cancel() should be deferred until the prerendered page is activated
    - speechSynthesis.pause() should be deferred until the prerendered page is activated
    - speechSynthesis.resume() should be deferred until the prerendered page is activated
speculation-rules/prerender/restriction-storage-persist.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  status: timeout
  fail:
    - |-
      the access to the storage.persist() should be deferred until the prerendered
          page is activated
speculation-rules/prerender/restriction-wake-lock.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  fail:
    - |-
      the access to the Wake Lock API should be deferred until the prerendered
          page is activated
speculation-rules/prerender/restriction-web-hid.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  status: timeout
  fail:
    - |-
      the access to the Web HID API should be deferred until the prerendered
          page is activated
speculation-rules/prerender/restriction-web-nfc.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  status: timeout
  fail:
    - |-
      The access to the Web NFC API should be deferred until the prerendered
          page is activated
speculation-rules/prerender/restriction-web-serial.tentative.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  status: timeout
  fail:
    - |-
      the access to the Web Serial API should be deferred until the prerendered
          page is activated
speculation-rules/prerender/restriction-web-share.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  fail:
    - prerendering pages should not be able to invoke the Web Share API
speculation-rules/prerender/restriction-web-usb.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  status: timeout
  fail:
    - |-
      the access to the Web USB API should be deferred until the prerendered
          page is activated
speculation-rules/prerender/restriction-web-xr-immersive-vr-session.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  status: timeout
  fail:
    - |-
      The access to the WebXR immersive-vr session API should be deferred until
          the prerendered page is activated
speculation-rules/prerender/restriction-web-xr-inline-session.https.html:
  reason: The test needs the API of a device or of a permission prompt, which uasim lacks
  status: timeout
  fail:
    - |-
      The access to the WebXR inline session API should be deferred until the
          prerendered page is activated
speculation-rules/prerender/restriction-window-move.https.html:
  reason: Windows cannot be moved or resized
  fail:
    - a prerendering page cannot move its window by executing moveTo.
    - a prerendering page cannot move its window by executing moveBy.
speculation-rules/prerender/restriction-window-resize.https.html:
  reason: Windows cannot be moved or resized
  fail:
    - a prerendering page cannot resize its window by executing resizeTo.
    - a prerendering page cannot resize its window by executing resizeBy.
speculation-rules/prerender/restrictions.https.html:
  reason: The test does not load a script that it needs; Chromium fails it too
  fail:
    - prerendering pages should not be able to access the clipboard via the Async Clipboard API
    - prerendering pages should not be able to access the pointer-lock API
    - prerendering pages should not be able to access the FullScreen API
    - Geolocation API should be deferred
speculation-rules/prerender/sandbox-iframe.https.html:
  reason: The test expects a sandboxed frame to wait, as in Chromium, and the spec goes by its URL
  fail:
    - same-origin sandbox iframes should not load until activation
speculation-rules/prerender/scroll-into-view-cross-origin-iframe.https.html:
  reason: Nothing scrolls, as there is no layout
  fail:
    - Focusing an element in a same-origin iframe should scroll the parent during prerendering
    - Focusing an element in a cross-origin iframe should scroll the parent during prerendering
    - Focusing an element in a cross-site iframe should scroll the parent during prerendering
speculation-rules/prerender/service-workers.https.html:
  reason: The test does not wait for its service worker to be activated
  fail:
    - A prerendered page should be able to access an existing Service Worker
speculation-rules/prerender/session-history-subframe-reload.https.html:
  reason: Its frame reloads without end, which takes no time on the clock and can fill the memory
  skip: true
speculation-rules/prerender/windowclient-navigate.https.html:
  reason: The test expects navigate() to refuse a prerendering page, which no spec says
  fail:
    - WindowClient.navigate() for a prerendered main page should throw aTypeError
speculation-rules/prerender/workers.https.html:
  reason: A worker's script is not fetched until activation
  fail:
    - Existing shared workers should be accessible before activation
