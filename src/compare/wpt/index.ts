export { readExpectations, writeExpectations } from "./expectations.ts";
export { formatTallies, formatTest, tally } from "./report.ts";
export { WptRunner } from "./runner.ts";
export { WptServer } from "./server.ts";
export { collectTests, runTests } from "./suite.ts";
