/** Defines a property that becomes an ordinary one when it is first read or written. */
export function defineLazily(target: object, name: string, make: () => unknown): void {
  const settle = (holder: object, value: unknown) => {
    Reflect.defineProperty(holder, name, { value, writable: true, configurable: true });
    return value;
  };
  Object.defineProperty(target, name, {
    configurable: true,
    get: () => settle(target, make()),
    set(this: object | undefined, value) {
      settle(this ?? target, value);
    },
  });
}
