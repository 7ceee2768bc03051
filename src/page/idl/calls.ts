/** How browsers' bindings word what goes wrong in a call. Pages match on these words. */

/** What an exception's message starts with. */
export const failedTo = {
  execute: (name: string, owner: string): string => `Failed to execute '${name}' on '${owner}'`,
  construct: (name: string): string => `Failed to construct '${name}'`,
  read: (name: string, owner: string): string => `Failed to read the '${name}' property from '${owner}'`,
  set: (name: string, owner: string): string => `Failed to set the '${name}' property on '${owner}'`,
};

/** A value is not of an IDL type. The words depend on whether it is an argument or a dictionary's member. */
export class TypeMismatch extends TypeError {
  readonly type: string;

  constructor(type: string) {
    super(`Failed to convert value to '${type}'.`);
    this.type = type;
  }
}

/** A member was used on an object that does not have it. */
export class IllegalInvocation extends TypeError {
  constructor() {
    super("Illegal invocation");
  }
}
