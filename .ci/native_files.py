"""Checks that a package holds the command and the drawing libraries of a platform, and no native code of another.

usage: native_files.py PLATFORM PACKAGE
"""
import struct
import sys
import zipfile
from pathlib import PurePosixPath

# The name of the command, and the ending of a native library.
NAMES = {'linux': ('wberri', '.so'), 'osx': ('wberri', '.dylib'), 'win': ('wberri.exe', '.dll')}
ELF_MACHINES = {62: 'linux-x64', 183: 'linux-arm64'}
MACH_O_MACHINES = {0x1000007: 'osx-x64', 0x100000c: 'osx-arm64'}
PE_MACHINES = {0x8664: 'win-x64', 0xaa64: 'win-arm64'}


def platforms_of(content: bytes) -> set[str]:
    """The platforms that a file has native code for. A .NET assembly has none."""
    def number(layout: str, offset: int) -> int:
        return int(struct.unpack_from(layout, content, offset)[0])

    if content.startswith(b'\x7fELF'):
        return {ELF_MACHINES.get(number('<H', 18), 'unknown')}
    if content.startswith(b'\xcf\xfa\xed\xfe'):
        return {MACH_O_MACHINES.get(number('<I', 4), 'unknown')}
    if content.startswith(b'\xca\xfe\xba\xbe'):
        return {MACH_O_MACHINES.get(number('>I', 8 + 20 * i), 'unknown') for i in range(number('>I', 4))}
    # BSJB starts the metadata of an assembly.
    if content.startswith(b'MZ') and b'BSJB' not in content:
        return {PE_MACHINES.get(number('<H', number('<I', 60) + 4), 'unknown')}
    return set()


def main(platform: str, path: str) -> None:
    with zipfile.ZipFile(path) as package:
        native = {PurePosixPath(name).name: found
                  for name in package.namelist() if (found := platforms_of(package.read(name)))}
    command, ending = NAMES[platform.split('-')[0]]
    needed = (command, f'libSkiaSharp{ending}', f'libHarfBuzzSharp{ending}')
    faults = [f'{name} is missing' for name in needed if name not in native]
    faults += [f'{name} is for {", ".join(found)}' for name, found in native.items() if platform not in found]
    if faults:
        sys.exit(f'{path}: {"; ".join(faults)}')


if __name__ == '__main__':
    main(*sys.argv[1:])
