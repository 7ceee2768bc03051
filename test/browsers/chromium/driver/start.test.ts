import { describe, expect, it, onTestFinished, vi } from "vitest";
import { startFirst } from "../../../../src/browsers/chromium/driver/start.ts";
import { program, withoutSandbox } from "./broken-browsers.ts";

const faultOf = (...texts) => startFirst(texts.map(program), () => ({})).catch(({ message }) => message);

describe("a browser that does not start", () => {
  it("is reported with its own fatal message, and advice", async () => {
    expect(await faultOf(withoutSandbox)).toMatch(
      /^cannot start ".+": it ended with status 133, and said "No usable sandbox! Update your kernel\."\. .*AppArmor/,
    );
  });

  it("is reported beside each other that was tried", async () => {
    const lacksLibrary = "#!/bin/sh\necho 'error while loading shared libraries: libnss3.so' >&2\nexit 127";
    expect(await faultOf("#!/bin/sh\nexit 3", lacksLibrary)).toMatch(
      /status 3; cannot start .* status 127, and said ".*libnss3\.so"\. Install the library/,
    );
  });

  it("is reported if the system cannot run it at all", async () => {
    expect(await faultOf("#!/no/such/shell\n")).toMatch(/it cannot be run \(.*ENOENT\)/);
  });

  it.each([
    [0, "off"],
    [1000, "on"],
  ])("has, for the user %i, its sandbox %s at every try", async (user, state) => {
    const getuid = vi.spyOn(process, "getuid").mockReturnValue(user);
    onTestFinished(() => getuid.mockRestore());
    const tells = `#!/bin/sh\ncase "$*" in *--no-sandbox*) echo sandbox off;; *) echo sandbox on;; esac`;
    expect((await faultOf(tells, tells)).match(/(?<=said "sandbox )\w+/g)).toEqual([state, state]);
  });
});
