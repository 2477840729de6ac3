import { planLetterOf } from '../../values/codes.js';
import { RATE_SCALE } from '../../values/rates.js';
import type { Context } from '../context.js';

/** The contribution rates that apply to a row: those of its group or, if it has none, those of its plan. */
export function ratesOf(
  { spec, settings }: Context,
  employer: number,
  group: number,
  dates: readonly number[],
): { rates: number[]; areConfigured: boolean } {
  const configured = settings.of(employer).ratesOfGroup.get(group) ?? [];
  if (configured.length > 0) return { rates: configured, areConfigured: true };
  const published = dates.flatMap((date) => spec.ratesOn(planLetterOf(employer), date));
  return { rates: [...new Set(published)].sort((a, b) => a - b), areConfigured: false };
}

/** Whether a contribution is the rate's share of the wages, give or take `tolerance` cents. */
export function isAtRate(contribution: number, wages: number, rate: number, tolerance: number): boolean {
  return Math.abs(contribution - (wages * rate) / RATE_SCALE) <= tolerance;
}
