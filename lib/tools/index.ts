export { type Change, type DiffOptions, type DiffReport, diff } from './diff.js';
export { type MaskOptions, type MaskReport, mask } from './mask.js';
export { type SampleJob, type SampleOptions, sample } from './sample.js';
export { type ShowOptions, show } from './show.js';
