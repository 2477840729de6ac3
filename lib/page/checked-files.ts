import { checkFiles } from '../commands/check.js';
import { tryUnsortedFirst } from '../commands/optimistic.js';
import type { Finding } from '../findings/finding.js';
import type { Progress } from '../pipeline/options.js';
import type { Report } from '../report/report.js';
import type { Settings } from '../settings/config/settings.js';
import { hideSsns } from '../values/identity.js';
import { EssFile } from './ess-file.js';
import type { LoadedFiles } from './load.js';

/** A finished check, with the files that it read. */
export class CheckedFiles {
  private constructor(
    readonly loaded: LoadedFiles,
    readonly settings: Settings,
    readonly report: Report,
  ) {}

  /** Does what `rsa-ess check` does in a folder that holds the files. The caller has put them into that folder. */
  static async check(loaded: LoadedFiles, onProgress: (progress: Progress) => void): Promise<CheckedFiles> {
    const { inputs, enrollment, history, config, spec } = loaded.places;
    const options = { enrollment, history, config: config[0], spec: spec[0], jobs: 1, tempDir: '.', onProgress };
    let settings: Settings | undefined;
    const report = await tryUnsortedFirst('check', options, (attempt) => {
      settings = attempt.job.context.settings;
      return checkFiles(attempt, inputs);
    });
    return new CheckedFiles(loaded, settings as Settings, report);
  }

  file(name: string): EssFile {
    return new EssFile(this.loaded.contents.get(name) ?? Buffer.alloc(0), this.settings.spec);
  }

  fileOf({ file }: Finding): EssFile {
    return this.file([...this.loaded.contents.keys()].find((name) => hideSsns(name) === file) ?? '');
  }
}
