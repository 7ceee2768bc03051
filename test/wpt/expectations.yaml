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
  reason: There is no media playback, no worklets and no CSS or text modules, and a preload of audio fires no event
  status: timeout
  fail: 13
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
fetch/metadata/audio-worklet.https.html:
  reason: There are no worklets
  fail:
    - The fetch metadata for audio worklet
fetch/metadata/embed.https.sub.tentative.html:
  reason: embed and object elements fetch, but hold no document
  status: error
  fail:
    - "Wrapper: Navigate to same-origin embed"
    - "Wrapper: same-site embed"
    - "Wrapper: Navigate to same-site embed"
    - "Wrapper: cross-site embed"
    - "Wrapper: Navigate to cross-site embed"
    - "same-origin embed: sec-fetch-mode"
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
  reason: There is no Sec-Fetch-Storage-Access
  fail:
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
fetch/metadata/generated/script-text-module-import-static.https.sub.html:
  reason: There are no text modules
  status: error
  fail: 17
fetch/metadata/generated/script-text-module-import-static.sub.html:
  reason: There are no text modules
  status: error
  fail: 18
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
fetch/metadata/object.https.sub.html:
  reason: embed and object elements fetch, but hold no document
  fail:
    - "Same-Origin object: sec-fetch-mode"
    - "Same-Site object: sec-fetch-mode"
    - "Cross-Site object: sec-fetch-mode"
fetch/metadata/paint-worklet.https.html:
  reason: There are no worklets
  fail:
    - The fetch metadata for paint worklet
fetch/metadata/redirect/multiple-redirect-https-downgrade-upgrade.sub.html:
  reason: Tracks fire no load event, and embed and object elements hold no document
  status: timeout
  fail:
    - Https downgrade-upgrade track
    - "Https downgrade-upgrade embed: sec-fetch-mode"
    - "Https downgrade-upgrade object: sec-fetch-mode"
fetch/metadata/redirect/redirect-http-upgrade.sub.html:
  reason: Tracks fire no load event, and embed and object elements hold no document
  status: timeout
  fail:
    - Http upgrade track
    - "Http upgrade embed: sec-fetch-mode"
    - "Http upgrade object: sec-fetch-mode"
fetch/metadata/redirect/redirect-https-downgrade.sub.html:
  reason: Tracks fire no load event
  status: timeout
  fail:
    - Https downgrade track
fetch/metadata/text.https.html:
  reason: There are no text modules
  fail:
    - The fetch metadata for text module
fetch/metadata/track.https.sub.html:
  reason: Tracks fire no load event, and ignore crossorigin
  status: timeout
  fail:
    - Same-Site track
    - Cross-Site track
    - Same-Origin, CORS track
    - "Same-Origin track: sec-fetch-mode"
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
