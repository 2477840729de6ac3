// The places on the page that take files.

export interface Place {
  title: string;
  hint: string;
  /** What a file does to those that are there: replace them all, replace the one of its name, or stand beside them. */
  newFile: 'replaces all' | 'replaces its name' | 'adds';
  /** Whether the order of the files matters. */
  isOrdered?: boolean;
}

export const PLACES = {
  inputs: {
    title: 'Files to check',
    hint: 'Drop your Contribution and Enrollment files here.',
    newFile: 'replaces its name',
  },
  enrollment: {
    title: 'Enrollment files to compare with',
    hint: 'Finds members who are paid but not enrolled, or enrolled but not paid.',
    newFile: 'adds',
    isOrdered: true,
  },
  history: {
    title: 'Contribution files already sent',
    hint: 'Finds a pay date sent twice, and pay above the IRS limit or the overtime cap.',
    newFile: 'adds',
  },
  config: {
    title: 'Configuration',
    hint: 'Your rsa-ess.yaml, if you have one. It adds your pay schedule and your rates.',
    newFile: 'replaces all',
  },
  spec: {
    title: 'A file that RSA accepted',
    hint: 'The page learns from it which columns hold what. A spec file works too.',
    newFile: 'replaces all',
  },
} satisfies Record<string, Place>;

export type PlaceId = keyof typeof PLACES;

/** The place that appears for a file which the configuration names, such as its list of exempt members. */
export function placeForPath(path: string): Place {
  return { title: path, hint: 'Your configuration names this file.', newFile: 'replaces all' };
}

/** The page holds all files and the check's temporary data in memory, so it takes no more than this in all. */
export const MOST_MEGABYTES = 100;
export const MOST_BYTES = MOST_MEGABYTES * 1e6;
