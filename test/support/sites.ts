/** The top-level site of most tests, a sibling on that site, and two other sites. */
export const T = "https://top.example";
export const S = "https://sub.top.example";
export const X = "https://x.example";
export const Y = "https://y.example";
