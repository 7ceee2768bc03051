/** No type names a charset, so a page's own declaration counts, as it does behind most static servers. */
const extensionsByType = {
  "text/html": "html htm",
  "text/css": "css",
  "text/javascript": "js mjs cjs",
  "text/plain": "txt",
  "text/csv": "csv",
  "text/markdown": "md",
  "text/vtt": "vtt",
  "application/json": "json map",
  "application/ld+json": "jsonld",
  "application/manifest+json": "webmanifest",
  "application/xhtml+xml": "xhtml",
  "application/xml": "xml",
  "application/atom+xml": "atom",
  "application/rss+xml": "rss",
  "application/pdf": "pdf",
  "application/wasm": "wasm",
  "application/zip": "zip",
  "image/apng": "apng",
  "image/avif": "avif",
  "image/bmp": "bmp",
  "image/gif": "gif",
  "image/jpeg": "jpg jpeg",
  "image/png": "png",
  "image/svg+xml": "svg",
  "image/webp": "webp",
  "image/x-icon": "ico",
  "font/otf": "otf",
  "font/ttf": "ttf",
  "font/woff": "woff",
  "font/woff2": "woff2",
  "audio/mpeg": "mp3",
  "audio/ogg": "oga ogg opus",
  "audio/wav": "wav",
  "video/mp4": "mp4",
  "video/webm": "webm",
};

const types = new Map(
  Object.entries(extensionsByType).flatMap(([type, list]) =>
    list.split(" ").map((name) => [`.${name}`, type]),
  ),
);

/** The MIME type for an extension such as `.css`. */
export function typeOfExtension(extension: string): string {
  return types.get(extension.toLowerCase()) ?? "application/octet-stream";
}
