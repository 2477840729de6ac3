import type { Report } from './report.js';

export function htmlReport(report: Report): string {
  throw new Error(`No page for ${report.command} yet.`);
}
