/** The specs' promises that Chromium does not keep. */
export const breaks: Readonly<Record<string, string>> = {
};
