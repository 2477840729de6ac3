// Finds the files that this process has open, even deleted ones. It needs Linux.
const { readdirSync, readlinkSync } = require('node:fs');

/** The path of a descriptor's file. It is empty if the descriptor was closed after it was listed. */
function pathOf(descriptor) {
  try {
    return readlinkSync(descriptor);
  } catch (error) {
    if (error.code === 'ENOENT') return '';
    throw error;
  }
}

/** The descriptors of the open files in a folder, as paths under /proc. */
const openFilesIn = (folder) =>
  readdirSync('/proc/self/fd')
    .map((name) => `/proc/self/fd/${name}`)
    .filter((descriptor) => pathOf(descriptor).startsWith(folder));

module.exports = { openFilesIn };
