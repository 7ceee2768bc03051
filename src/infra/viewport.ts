/** The size of every page's window, in CSS pixels. */
export const VIEWPORT = { width: 1024, height: 768 };
