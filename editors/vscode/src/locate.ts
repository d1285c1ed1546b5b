import path from 'node:path';

/** All that decides where the server may be. */
export interface Surroundings {
  platform: NodeJS.Platform;
  /** The value of `PATH`. */
  searchPath: string;
  home: string;
  extensionFolder: string;
  trustedFolders: string[];
}

/** The files that may be the server, best first. `configured` is `fixity.server.path`. */
export function candidates(configured: string, around: Surroundings): string[] {
  const isWindows = around.platform === 'win32';
  const paths = isWindows ? path.win32 : path.posix;
  const written = configured === '' ? 'fixity' : configured.replace(/^~(?=[\\/])/, () => around.home);
  // Windows would not run a file without an extension, such as the Linux program in a shared folder.
  const program = isWindows && !/\.(exe|com)$/i.test(written) ? `${written}.exe` : written;
  if (paths.isAbsolute(program)) {
    return [program];
  }
  const onPath = around.searchPath
    .split(paths.delimiter)
    .map((folder) => (isWindows ? folder.replaceAll('"', '') : folder))
    // A relative entry would let the open folder supply the program.
    .filter((folder) => paths.isAbsolute(folder));
  const folders = configured === '' ? [paths.join(around.extensionFolder, 'dist'), ...onPath] : [...onPath, ...around.trustedFolders];
  return folders.map((folder) => paths.join(folder, program));
}
