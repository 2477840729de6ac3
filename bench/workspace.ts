// The folder that a part runs in. Its inputs are made when a command first names them, so a run with --only is quick.
import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { OUTPUT, time } from './measure.js';
import type { BenchOptions } from './options.js';

/** Writes the file or folder that it is given. */
export type Writer = (name: string) => void;
/** For each input, a writer or a shell command that writes it as `OUTPUT`. Such a command may name other inputs. */
export type Recipes = Record<string, Writer | string>;

/** An input whose making was interrupted has no such marker, and is made again. */
const markerOf = (name: string): string => `.${name}.whole`;

export class Workspace {
  private readonly folder: string;

  constructor(
    private readonly root: BenchOptions['root'],
    name: string,
    private readonly recipes: Recipes,
  ) {
    this.folder = join(root.path, name);
    mkdirSync(this.folder, { recursive: true });
  }

  /** The inputs that these commands need, each after those that it is made from. */
  private inputsOf(commands: readonly string[]): string[] {
    const named = commands
      .flatMap((command) => command.split(/[ ()]/))
      .filter((word) => Object.hasOwn(this.recipes, word));
    return named.flatMap((name) => {
      const recipe = this.recipes[name];
      return typeof recipe === 'string' && !this.has(name) ? [...this.inputsOf([recipe]), name] : [name];
    });
  }

  private has(name: string): boolean {
    return existsSync(join(this.folder, markerOf(name)));
  }

  private remove(name: string): void {
    for (const each of [markerOf(name), name]) rmSync(join(this.folder, each), { recursive: true, force: true });
  }

  /** Goes into the folder, and makes what the commands need. Every run needs the configuration. */
  prepare(...commands: string[]): void {
    process.chdir(this.folder);
    for (const name of this.inputsOf(['rsa-ess.yaml', ...commands])) {
      if (this.has(name)) continue;
      this.remove(name);
      const recipe = this.recipes[name];
      if (typeof recipe === 'string') {
        time(recipe);
        this.adoptOutput(name);
      } else {
        recipe(name);
        this.markWhole(name);
      }
    }
  }

  /** Takes the last command's output as this input. */
  adoptOutput(name: string): void {
    renameSync(OUTPUT, name);
    this.markWhole(name);
  }

  private markWhole(name: string): void {
    // Otherwise the system would still be writing it during the first runs.
    time(`sync -f ${name}`);
    writeFileSync(markerOf(name), '');
  }

  /** Frees the disk of the inputs that these later commands do not need, unless all are to be kept. */
  keepOnlyFor(...commands: string[]): void {
    rmSync(join(this.folder, OUTPUT), { force: true });
    if (this.root.isKept) return;
    const needed = this.inputsOf(commands);
    for (const name of Object.keys(this.recipes)) if (!needed.includes(name)) this.remove(name);
  }
}
