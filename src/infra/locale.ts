/** The languages of a user who has chosen a locale, best first: the tag, and then its language alone. */
export function languagesOf(locale: string): string[] {
  return [...new Set([locale, locale.replace(/-.*/, "")])];
}

/** https://httpwg.org/specs/rfc9110.html#field.accept-language */
export function acceptLanguage(locale: string): string {
  return languagesOf(locale)
    .map((language, index) => (index === 0 ? language : `${language};q=0.9`))
    .join(",");
}
