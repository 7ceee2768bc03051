import { webcrypto } from "node:crypto";
import { runInThisContext } from "node:vm";
import { describe, expect, it } from "vitest";
import { gives, resultOf } from "../play.ts";

const { subtle } = webcrypto;
const RSA = "modulusLength: 1024, publicExponent: new Uint8Array([1, 0, 1]), hash: 'SHA-256'";
const IV = "new Uint8Array(16).fill(255)";
const DATA = new Uint8Array(40).fill(7);
const PRELUDE = `const { subtle } = crypto, data = new Uint8Array(40).fill(7), list = (buffer) => [...new Uint8Array(buffer)];`;

/** The same source text is an algorithm in the page and here. */
const here = (source) => runInThisContext(`({ ${source} })`);
const imported = (source, jwk) => subtle.importKey("jwk", jwk, here(source), true, jwk.key_ops);

function made(source, usages, operation, exported) {
  return resultOf(`${PRELUDE} const algorithm = { ${source} }, keys = await subtle.generateKey(algorithm, true, ${JSON.stringify(usages)});
    const [mine, theirs] = [keys.${exported === "publicKey" ? "privateKey" : "publicKey"} ?? keys, keys.${exported} ?? keys];
    const output = await subtle.${operation}(algorithm, mine, data);
    const undone = ${operation === "sign" ? "await subtle.verify(algorithm, theirs, output, data) && !await subtle.verify(algorithm, theirs, output, output)" : "list(await subtle.decrypt(algorithm, theirs, output))"};
    return { jwk: await subtle.exportKey("jwk", theirs), output: list(output), undone }`);
}

describe("Node's own WebCrypto accepts what a page makes", () => {
  it.each([
    "name: 'HMAC', hash: 'SHA-384'",
    `name: 'RSASSA-PKCS1-v1_5', ${RSA}`,
    `name: 'RSA-PSS', saltLength: 20, ${RSA}`,
    ...["P-256", "P-384", "P-521"].map((curve) => `name: 'ECDSA', namedCurve: '${curve}', hash: 'SHA-512'`),
    "name: 'Ed25519'",
  ])("a signature by %s", async (source) => {
    const { jwk, output, undone } = await made(source, ["sign", "verify"], "sign", "publicKey");
    const key = await imported(source, jwk.kty === "OKP" ? { ...jwk, alg: undefined } : jwk);
    expect([undone, await subtle.verify(here(source), key, new Uint8Array(output), DATA)]).toEqual([
      true,
      true,
    ]);
  });

  it.each([
    `name: 'AES-GCM', length: 256, iv: ${IV}, additionalData: ${IV}, tagLength: 96`,
    `name: 'AES-CBC', length: 128, iv: ${IV}`,
    `name: 'AES-CTR', length: 128, counter: ${IV}`,
    `name: 'RSA-OAEP', label: ${IV}, ${RSA}`,
  ])("a message under %s", async (source) => {
    const { jwk, output, undone } = await made(source, ["encrypt", "decrypt"], "encrypt", "privateKey");
    const plain = await subtle.decrypt(here(source), await imported(source, jwk), new Uint8Array(output));
    expect([undone, [...new Uint8Array(plain)]]).toEqual([[...DATA], [...DATA]]);
  });

  it.each([`name: 'HKDF', info: ${IV}`, "name: 'PBKDF2', iterations: 3"])(
    "a key derived by %s",
    async (named) => {
      const source = `${named}, hash: 'SHA-1', salt: ${IV}`;
      const base = await subtle.importKey("raw", DATA, here(source), false, ["deriveBits"]);
      const derived =
        await resultOf(`${PRELUDE} const base = await subtle.importKey("raw", data, { ${source} }, false, ["deriveKey"]);
      return list(await subtle.exportKey("raw", await subtle.deriveKey({ ${source} }, base, { name: "AES-KW", length: 256 }, true, ["wrapKey"])))`);
      expect(derived).toEqual([...new Uint8Array(await subtle.deriveBits(here(source), base, 256))]);
    },
  );
});

gives(
  "two pairs agree on a secret, after their keys have been exported, wrapped and cloned",
  `${PRELUDE} const wrapper = await subtle.generateKey({ name: "AES-GCM", length: 128 }, false, ["wrapKey", "unwrapKey"]), gcm = { name: "AES-GCM", iv: data };
   return Promise.all([{ name: "ECDH", namedCurve: "P-256" }, { name: "X25519" }].map(async (algorithm) => {
     const [a, b] = await Promise.all([0, 1].map(() => subtle.generateKey(algorithm, true, ["deriveBits"])));
     const theirs = await subtle.importKey("raw", await subtle.exportKey("raw", b.publicKey), algorithm, true, []);
     const mine = await subtle.unwrapKey("pkcs8", await subtle.wrapKey("pkcs8", a.privateKey, wrapper, gcm), wrapper, gcm, algorithm, false, ["deriveBits"]);
     const secrets = [[mine, theirs], [structuredClone(b.privateKey), a.publicKey]].map(([own, other]) => subtle.deriveBits({ ...algorithm, public: other }, own));
     const [first, second] = (await Promise.all(secrets)).map(list);
     return [first.length, String(first) === String(second)];
   }))`,
  [
    [32, true],
    [32, true],
  ],
);

it("keys and signatures are the same on every run", async () => {
  const run = () =>
    made("name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256'", ["sign", "verify"], "sign", "publicKey");
  expect(await run()).toEqual(await run());
});

gives(
  "each misuse rejects a promise of the page's own, with the spec's error",
  `${PRELUDE} const key = await subtle.importKey("raw", data.slice(0, 16), "AES-GCM", false, ["decrypt"]), gcm = { name: "AES-GCM", iv: data };
   return Promise.all([
     subtle.encrypt(gcm, key, data), subtle.decrypt(gcm, key, data), subtle.decrypt("AES-GCM", key, data), subtle.exportKey("raw", key),
     subtle.importKey("raw", data, "AES-GCM", false, ["decrypt"]), subtle.generateKey({ name: "AES-GCM", length: 128 }, true, ["sign"]), subtle.digest("MD5", data),
   ].map((promise) => promise instanceof Promise && promise.catch(({ name }) => name)))`,
  [
    "InvalidAccessError",
    "OperationError",
    "TypeError",
    "InvalidAccessError",
    "DataError",
    "SyntaxError",
    "NotSupportedError",
  ],
);

it("two runs that sign different messages with one key do not share a nonce", async () => {
  const algorithm = "{ name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' }";
  const nonceFor = (length) =>
    resultOf(`${PRELUDE} const { privateKey } = await subtle.generateKey(${algorithm}, false, ["sign"]);
      return list(await subtle.sign(${algorithm}, privateKey, data.slice(0, ${length}))).slice(0, 32)`);
  expect(await nonceFor(1)).not.toEqual(await nonceFor(2));
});
