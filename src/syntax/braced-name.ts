const WHOLE: RegExp = /[^}\n]*/y;
const CONFIG_KEY: RegExp = /^[A-Za-z0-9-]+\.(.*\.)?[A-Za-z][A-Za-z0-9-]*$/s;

/**
 * Where the name that starts at `start` in a `${…}` ends, and `:-`, `:?`, `#` or `%` may follow. A configuration key can
 * hold those and quotes too, as `branch.fix#12-don't.remote` does.
 */
export function endOfBracedName(source: string, start: number): number {
  WHOLE.lastIndex = start;
  const whole = WHOLE.exec(source)?.[0] ?? "";
  const beforeDefault = whole.search(/(?<=.):[-?]/s);
  if (beforeDefault > 0 && CONFIG_KEY.test(whole.slice(0, beforeDefault))) return start + beforeDefault;
  const operator = whole.slice(1).search(/:[-?]|[#%]/);
  const hasLoneQuote = (): boolean => ["'", '"'].some((quote) => whole.split(quote).length % 2 === 0);
  const isKey = operator >= 0 && source[start + whole.length] === "}" && CONFIG_KEY.test(whole) && hasLoneQuote();
  return start + (operator < 0 || isKey ? whole.length : operator + 1);
}
