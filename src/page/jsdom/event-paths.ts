import { type Internal, utils } from "./internals.ts";

/** Gives a target that is no node the parents that its events pass through. jsdom would take each for a new target. */
export function setEventParents(target: object, parents: readonly object[]): void {
  utils.implForWrapper(target)._getTheParent = ({ _path }: Internal) => {
    for (const parent of parents)
      _path.push({ ..._path[0], item: utils.implForWrapper(parent), target: null });
    return null;
  };
}
