export { type SampleJob, type SampleOptions, sample } from './sample.js';
