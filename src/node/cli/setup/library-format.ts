/** Reads from a file's header which systems it is a shared library for. */

const ELF_MACHINES: Partial<Record<number, string>> = { 40: 'arm', 62: 'x64', 183: 'arm64' };
const PE_MACHINES: Partial<Record<number, string>> = { 0x14c: 'ia32', 0x8664: 'x64', 0xaa64: 'arm64' };
const MACH_CPU_TYPES: Partial<Record<number, string>> = { 0x01000007: 'x64', 0x0100000c: 'arm64' };

const [ELF_MAGIC, ET_DYN] = [0x7f454c46, 3];
const [IMAGE_DOS_SIGNATURE, IMAGE_NT_SIGNATURE, IMAGE_FILE_DLL] = [0x5a4d, 0x4550, 0x2000];
const [MH_MAGIC_64, FAT_MAGIC, MH_DYLIB] = [0xfeedfacf, 0xcafebabe, 6];

const HEADER_SIZE = 64;
const FAT_ARCH_SIZE = 20;

/** Such as `linux-x64`. Empty for a file that is no shared library. A universal one of Apple's has several. */
export function platformsOf(file: Buffer): string[] {
  const named = (system: string, arch: string | undefined): string[] => [`${system}-${arch ?? 'other'}`];
  if (file.length < HEADER_SIZE) return [];
  if (file.readUInt32BE(0) === ELF_MAGIC && file.readUInt16LE(16) === ET_DYN)
    return named('linux', ELF_MACHINES[file.readUInt16LE(18)]);
  if (file.readUInt32LE(0) === MH_MAGIC_64 && file.readUInt32LE(12) === MH_DYLIB)
    return named('darwin', MACH_CPU_TYPES[file.readUInt32LE(4)]);
  if (file.readUInt32BE(0) === FAT_MAGIC) {
    const length = Math.min(file.readUInt32BE(4), Math.floor((HEADER_SIZE - 8) / FAT_ARCH_SIZE));
    const offsets = Array.from({ length }, (_, at) => file.readUInt32BE(16 + at * FAT_ARCH_SIZE));
    return offsets.flatMap((offset) => (offset >= HEADER_SIZE ? platformsOf(file.subarray(offset)) : []));
  }
  const pe = file.subarray(file.readUInt16LE(0) === IMAGE_DOS_SIGNATURE ? file.readUInt32LE(60) : file.length);
  const isDll = pe.length >= 24 && pe.readUInt32LE(0) === IMAGE_NT_SIGNATURE && pe.readUInt16LE(22) & IMAGE_FILE_DLL;
  return isDll ? named('win32', PE_MACHINES[pe.readUInt16LE(4)]) : [];
}
