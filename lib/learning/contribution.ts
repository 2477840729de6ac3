import { CodeEvidence } from './codes.js';
import { learnContributionLayout } from './layout.js';
import type { Passes } from './passes.js';
import { type Accepted, prove } from './proof.js';
import type { SpecDraft } from './spec-draft.js';
import type { Survey } from './survey.js';

/** Makes the draft fit a Contribution file, and proves it. Returns how many records it writes back. */
export function* learnContribution(accepted: Accepted, survey: Survey, draft: SpecDraft): Passes<number> {
  learnContributionLayout(survey, draft);
  const spec = draft.compile();
  const evidence = new CodeEvidence(spec.codeBook);
  const records = yield* prove(accepted, spec, evidence.add);
  evidence.propose(draft);
  return records;
}
