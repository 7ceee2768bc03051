export { readExpectations, writeExpectations } from "./expectations.ts";
export { formatTallies, formatTest, tally } from "./report.ts";
export { WptServer } from "./server.ts";
export { collectTests, Suite } from "./suite.ts";
