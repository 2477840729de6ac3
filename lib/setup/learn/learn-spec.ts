import type { InputSource } from '../../storage/inputs.js';
import { plural } from '../../values/words.js';
import { type Draft, Drafting, type DraftOptions } from '../drafting.js';
import { SpecDraft } from '../spec-draft.js';
import { CodeEvidence } from './codes.js';
import { learnLayout } from './layout.js';
import { prove } from './proof.js';
import { Survey } from './survey.js';

/**
 * Works out a spec from a Contribution file that RSA has accepted. Unless that spec writes every record back byte for
 * byte, it fails with the code `RSA_ESS_DATA` and writes nothing.
 */
export function learnSpec(input: InputSource, options: DraftOptions = {}): Promise<Draft> {
  return Drafting.run(options, async (drafting) => {
    const source = drafting.openOne(input);
    const draft = new SpecDraft(source, options.spec);
    const survey = await Survey.of(source);
    learnLayout(survey, source, draft);
    const spec = draft.compile();
    const evidence = new CodeEvidence(spec.codeBook);
    const records = await prove(source, spec, evidence.add);
    evidence.propose(draft);
    if (survey.extras.size > 0)
      draft.notes.push(
        `Apart from its records the file has ${[...survey.extras].join(' and ')}, which rsa-ess does not write.`,
      );
    draft.notes.push(
      'The Enrollment columns, the rates and the limits cannot be learned from this file, and keep their marks.',
    );
    return draft.finish(
      `Learned from ${source.name}: this spec writes its ${plural(records, 'record')} back byte for byte.`,
    );
  });
}
