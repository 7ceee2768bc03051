import { type Command, Option } from "commander";
import type { Output } from "./output.ts";
import type { Reports } from "./reports.ts";

export interface ReportFlags {
  report?: string;
  junit?: string;
  annotations?: boolean;
}

export function addReportOptions(command: Command): void {
  command
    .option("--report <file>", "write an HTML report")
    .option("--junit <file>", "write the results as JUnit XML")
    .addOption(new Option("--annotations", "print annotations for GitHub Actions").conflicts("json"));
}

/** Call it before the work, so that a path that cannot be used is refused at once. Without flags, it loads nothing. */
export async function openReports(
  title: string,
  flags: ReportFlags,
  output: Output,
): Promise<Reports | undefined> {
  if (flags.report === undefined && flags.junit === undefined && !flags.annotations) return undefined;
  const { Reports } = await import("./reports.ts");
  return new Reports(title, flags, output);
}
