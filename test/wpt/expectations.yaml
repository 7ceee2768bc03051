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
  reason: There is no media playback and no worklets, and a preload of audio fires no event
  status: timeout
  fail: 11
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
preload/preload-csp.sub.html:
  reason: A preload with as=json is still sent, as fetch/api/request/destination expects
  fail:
    - Preload requests are blocked by CSP.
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
preload/preload-type-match.html:
  reason: A preload with as=json is still sent, as fetch/api/request/destination expects
  fail:
    - Preload with {as=json; type=application/json} should timeout when retrieved resource is a json
    - Preload with {as=json; type=text/json} should timeout when retrieved resource is a json
    - Preload with {as=json; type=application/geo+json} should timeout when retrieved resource is a json
preload/subresource-integrity-font.html:
  reason: The test's hashes are not those of its font
  fail: 10
preload/supported-as-values.html?as=json&expected=0:
  reason: A preload with as=json is still sent, as fetch/api/request/destination expects
  fail:
    - Test the supported value for <link rel=preload as="...">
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
