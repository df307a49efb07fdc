/** The CRCs of the CRC RevEng catalogue, up to 64 bits. */
import type { CrcParameters } from './crc.js';

/**
 * Each row: the name, which gives the width; poly; init; which of input and output are reflected; xorout; other names.
 * It is text so that a run without checksums never parses it.
 */
const ROWS = `
crc3-gsm          3 0 none 7
crc3-rohc         3 7 both 0
crc4-g-704        3 0 both 0 crc4-itu
crc4-interlaken   3 f none f
crc5-epc-c1g2     09 09 none 0 crc5-epc
crc5-g-704        15 0 both 0 crc5-itu
crc5-usb          05 1f both 1f
crc6-cdma2000-a   27 3f none 0
crc6-cdma2000-b   07 3f none 0
crc6-darc         19 0 both 0
crc6-g-704        03 0 both 0 crc6-itu
crc6-gsm          2f 0 none 3f
crc7-mmc          09 0 none 0 crc7
crc7-rohc         4f 7f both 0
crc7-umts         45 0 none 0
crc8              07 0 none 0 crc8-smbus
crc8-autosar      2f ff none ff
crc8-bluetooth    a7 0 both 0
crc8-cdma2000     9b ff none 0
crc8-darc         39 0 both 0
crc8-dvb-s2       d5 0 none 0
crc8-gsm-a        1d 0 none 0
crc8-gsm-b        49 0 none ff
crc8-hitag        1d ff none 0
crc8-i-432-1      07 0 none 55 crc8-itu
crc8-i-code       1d fd none 0
crc8-lte          9b 0 none 0
crc8-maxim        31 0 both 0 crc8-maxim-dow dow-crc
crc8-mifare-mad   1d c7 none 0
crc8-nrsc5        31 ff none 0
crc8-opensafety   2f 0 none 0
crc8-rohc         07 ff both 0
crc8-sae-j1850    1d ff none ff
crc8-tech-3250    1d ff both 0 crc8-aes crc8-ebu
crc8-wcdma        9b 0 both 0
crc10-atm         233 0 none 0 crc10 crc10-i-610
crc10-cdma2000    3d9 3ff none 0
crc10-gsm         175 0 none 3ff
crc11-flexray     385 01a none 0 crc11
crc11-umts        307 0 none 0
crc12-cdma2000    f13 fff none 0
crc12-dect        80f 0 none 0 x-crc12
crc12-gsm         d31 0 none fff
crc12-umts        80f 0 out 0 crc12-3gpp
crc13-bbc         1cf5 0 none 0
crc14-darc        0805 0 both 0
crc14-gsm         202d 0 none 3fff
crc15-can         4599 0 none 0 crc15
crc15-mpt1327     6815 0 none 0001
crc16-arc         8005 0 both 0 arc crc16-lha crc-ibm
crc16-ccitt-false 1021 ffff none 0 crc16-ibm-3740 crc16-autosar
crc16-cdma2000    c867 ffff none 0
crc16-cms         8005 ffff none 0
crc16-dds-110     8005 800d none 0
crc16-dect-r      0589 0 none 0001 r-crc16
crc16-dect-x      0589 0 none 0 x-crc16
crc16-dnp         3d65 0 both ffff
crc16-en-13757    3d65 0 none ffff
crc16-genibus     1021 ffff none ffff crc16-darc crc16-epc crc16-epc-c1g2 crc16-i-code
crc16-gsm         1021 0 none ffff
crc16-iso-iec-14443-3-a 1021 c6c6 both 0 crc-a
crc16-kermit      1021 0 both 0 kermit crc16-bluetooth crc16-ccitt-true crc16-v-41-lsb
crc16-lj1200      6f63 0 none 0
crc16-m17         5935 ffff none 0
crc16-maxim       8005 0 both ffff crc16-maxim-dow
crc16-mcrf4xx     1021 ffff both 0
crc16-modbus      8005 ffff both 0 modbus
crc16-nrsc5       080b ffff both 0
crc16-opensafety-a 5935 0 none 0
crc16-opensafety-b 755b 0 none 0
crc16-profibus    1dcf ffff none ffff crc16-iec-61158-2
crc16-riello      1021 b2aa both 0
crc16-spi-fujitsu 1021 1d0f none 0 crc16-aug-ccitt
crc16-t10-dif     8bb7 0 none 0
crc16-teledisk    a097 0 none 0
crc16-tms37157    1021 89ec both 0
crc16-umts        8005 0 none 0 crc16-buypass crc16-verifone
crc16-usb         8005 ffff both ffff
crc16-x25         1021 ffff both ffff crc16-ibm-sdlc crc16-iso-hdlc crc16-iso-iec-14443-3-b crc-b x25
crc16-xmodem      1021 0 none 0 xmodem zmodem crc16-acorn crc16-lte crc16-v-41-msb
crc17-can-fd      1685b 0 none 0
crc21-can-fd      102899 0 none 0
crc24-ble         00065b 555555 both 0
crc24-flexray-a   5d6dcb fedcba none 0
crc24-flexray-b   5d6dcb abcdef none 0
crc24-interlaken  328b63 ffffff none ffffff
crc24-lte-a       864cfb 0 none 0
crc24-lte-b       800063 0 none 0
crc24-openpgp     864cfb b704ce none 0 crc24
crc24-os-9        800063 ffffff none ffffff
crc30-cdma        2030b9c7 3fffffff none 3fffffff
crc31-philips     04c11db7 7fffffff none 7fffffff
crc32             04c11db7 ffffffff both ffffffff crc32-iso-hdlc crc32-adccp crc32-v-42 crc32-xz pkzip
crc32-aixm        814141ab 0 none 0 crc32q
crc32-autosar     f4acfb13 ffffffff both ffffffff
crc32-base91-d    a833982b ffffffff both ffffffff crc32d
crc32-bzip2       04c11db7 ffffffff none ffffffff crc32-aal5 crc32-dect-b b-crc32
crc32-cd-rom-edc  8001801b 0 both 0
crc32-cksum       04c11db7 0 none ffffffff cksum crc32-posix
crc32-jamcrc      04c11db7 ffffffff both 0 jamcrc
crc32-mef         741b8cd7 ffffffff both 0
crc32-mpeg2       04c11db7 ffffffff none 0
crc32-xfer        000000af 0 none 0 xfer
crc32c            1edc6f41 ffffffff both ffffffff crc32-iscsi crc32-base91-c crc32-castagnoli crc32-interlaken crc32-nvme
crc40-gsm         0004820009 0 none ffffffffff
crc64-ecma-182    42f0e1eba9ea3693 0 none 0 crc64
crc64-go-iso      000000000000001b ffffffffffffffff both ffffffffffffffff
crc64-ms          259c84cba6426349 ffffffffffffffff both 0
crc64-nvme        ad93d23594c93659 ffffffffffffffff both ffffffffffffffff
crc64-redis       ad93d23594c935a9 0 both 0
crc64-we          42f0e1eba9ea3693 ffffffffffffffff none ffffffffffffffff
crc64-xz          42f0e1eba9ea3693 ffffffffffffffff both ffffffffffffffff crc64-go-ecma
`;

export interface CatalogueEntry {
  readonly name: string;
  readonly aliases: readonly string[];
  readonly crc: CrcParameters;
}

function parseRow(row: string): CatalogueEntry {
  const [name, poly, init, reflected, xorout, ...aliases] = row.split(/ +/);
  const crc = {
    width: parseInt(name.slice('crc'.length)),
    poly: BigInt(`0x${poly}`),
    init: BigInt(`0x${init}`),
    refin: reflected === 'both',
    refout: reflected !== 'none',
    xorout: BigInt(`0x${xorout}`),
  };
  return { name, aliases, crc };
}

let entries: readonly CatalogueEntry[] | undefined;

export function crcCatalogue(): readonly CatalogueEntry[] {
  return (entries ??= ROWS.trim().split('\n').map(parseRow));
}
