/** Files that other programs write are read by the rules of samples/formats, edited, and given back to those programs. */
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { cli, cliOk, ROOT } from './helpers/cli.js';
import { bytesOf } from './helpers/convert.js';
import { lacks, runTool, scratch } from './helpers/tools.js';

// Some of the tools are meant for administrators, and are not on everyone's PATH.
process.env.PATH += ':/usr/sbin:/sbin';

class Folder {
  cwd = scratch();

  constructor(files = {}) {
    cpSync(`${ROOT}samples/formats`, this.cwd, { recursive: true });
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  read = (name) => readFileSync(`${this.cwd}/${name}`);
  write = (name, content) => writeFileSync(`${this.cwd}/${name}`, content);
  tool = (command, input) => `${runTool(command.split(' ')[0], command.split(' ').slice(1), { cwd: this.cwd, input })}`;

  /** A run that warns of nothing. */
  run(args, input) {
    const result = cliOk(args, { cwd: this.cwd, input });
    expect(result.errors).toBe('');
    return result;
  }

  /** Also checks that the text gives the same bytes back. */
  dump(name) {
    const { text } = this.run(['to-text', name]);
    expect(this.run(['from-text'], text).bytes.equals(this.read(name))).toBe(true);
    return text;
  }

  editText(name, edit, ...flags) {
    this.run(['from-text', ...flags, '-o', name], edit(this.dump(name)));
  }

  rows = (name) => this.run(['to-text', name, '--format', 'json']).text.trim().split('\n').map(JSON.parse);
}

function le32(...values) {
  return Buffer.from(Uint32Array.from(values).buffer);
}

describe.skipIf(lacks('sox'))('WAV', () => {
  const withTone = (options) => {
    const folder = new Folder();
    folder.tool(`sox -D -r 8000 -n ${options} a.wav synth 5s sine 440`);
    return folder;
  };

  it.each(['-b 8 -c 1', '-b 16 -c 2', '-b 24 -c 1', '-b 32 -e float'])('of %s takes a new rate', (options) => {
    const folder = withTone(options);
    expect(folder.dump('a.wav')).toContain(`bits_per_sample = ${options.split(' ')[1]}\n`);
    folder.run(['set', 'a.wav', '[1].sample_rate=16000']);
    expect(folder.tool('sox --i -r a.wav')).toBe('16000\n');
    expect(folder.tool('sox --i -s a.wav')).toBe('5\n');
  });

  it('has its chunks in any order, with odd lengths', () => {
    const folder = withTone('-b 32 -e float');
    const samples = folder.tool('sox a.wav -t dat -');
    const note = '[chunk]\nid = "note"\nsize = 3\ndata = x"61 62 63"\n\n';
    folder.editText('a.wav', (text) =>
      text
        .replace(/(\[format_chunk\][^]*?\n\n)(\[fact_chunk\][^]*?\n\n)/, `${note}$2$1`)
        .replace(/(?<=^size = )\d+/m, (size) => Number(size) + 12),
    );
    expect(folder.dump('a.wav').match(/(?<=^id = ").*(?=")/gm)).toEqual(['RIFF', 'note', 'fact', 'fmt ', 'data']);
    expect(folder.tool('sox a.wav -t dat -')).toBe(samples);
  });
});

describe.skipIf(lacks('tcpdump'))('captures', () => {
  /** UDP from 192.0.2.1 to 192.0.2.2, over Ethernet. */
  const frame = (payload) => {
    const length = (header) => (header + payload.length).toString(16).padStart(4, '0');
    const ip = `4500 ${length(28)} 0000 0000 4011 0000 c0000201 c0000202`;
    return bytesOf(
      `020000000002 020000000001 0800 ${ip} 1388 1389 ${length(8)} 0000 ${Buffer.from(payload).toString('hex')}`,
    );
  };
  const block = (type, ...parts) => {
    const body = Buffer.concat(parts.flatMap((part) => [part, Buffer.alloc(-part.length & 3)]));
    return Buffer.concat([le32(type, body.length + 12), body, le32(body.length + 12)]);
  };
  const packet = (microseconds, data, ...options) =>
    block(6, le32(0, 0, microseconds, data.length, data.length), data, ...options);
  const PCAPNG = Buffer.concat([
    block(0x0a0d0d0a, le32(0x1a2b3c4d, 1, -1, -1)),
    block(1, le32(1, 65535)),
    packet(1_000_001, frame('one'), bytesOf('0100 0200 6869 0000 0000 0000')),
    block(4, le32(0)),
    packet(2_000_002, frame('second')),
  ]);
  const listing = (folder, name) => folder.tool('tcpdump -n -tt -r -', folder.read(name)).trim().split('\n');
  const line = (time, port, length) => `${time} IP 192.0.2.1.5000 > 192.0.2.2.${port}: UDP, length ${length}`;

  it('pcapng takes a new time and port, and keeps options and unknown blocks', () => {
    const folder = new Folder({ 'a.pcapng': PCAPNG });
    expect(listing(folder, 'a.pcapng')).toEqual([line('1.000001', 5001, 3), line('2.000002', 5001, 6)]);
    expect(folder.dump('a.pcapng').match(/(?<=^\[)(section|interface|packet|bytes)/gm)).toEqual([
      'section',
      'interface',
      'packet',
      'bytes',
      'packet',
    ]);
    folder.run(['set', 'a.pcapng', '[7].time_low=1500000', '[7].data[37]=0x8a']);
    expect(listing(folder, 'a.pcapng')).toEqual([line('1.500000', 5002, 3), line('2.000002', 5001, 6)]);
    expect(folder.read('a.pcapng').includes('hi')).toBe(true);
  });

  it('pcap, as tcpdump writes it, takes a new time and loses a packet', () => {
    const folder = new Folder({ 'a.pcap': runTool('tcpdump', ['-r', '-', '-w', '-'], { input: PCAPNG }) });
    folder.run(['set', 'a.pcap', '[2].seconds=77']);
    folder.editText('a.pcap', (text) => text.replace(/\[packet\][^]*?\n\n/, ''));
    expect(listing(folder, 'a.pcap')).toEqual([line('77.000002', 5001, 6)]);
  });
});

describe.skipIf(lacks('mkenvimage', 'mkimage'))('U-Boot', () => {
  it('an edited environment is the one that mkenvimage makes', () => {
    const folder = new Folder();
    const make = (name, variables) => folder.tool(`mkenvimage -s 0x2000 -p 0 -o ${name} -`, variables);
    make('a.env', 'baudrate=9600\nbootdelay=3\n');
    make('b.env', 'baudrate=115200\nbootdelay=3\nsilent=1\n');
    expect(folder.dump('a.env')).toContain('variables[1] = "bootdelay=3"\n');
    folder.run(['set', 'a.env', 'variables[0]=baudrate=115200', 'variables[2]=silent=1']);
    expect(folder.read('a.env')).toEqual(folder.read('b.env'));
  });

  it('an image takes a new name and payload, and passes both of its checks', () => {
    const folder = new Folder({ payload: 'hello' });
    folder.tool('mkimage -A arm -O linux -T kernel -C none -a 0x8000 -e 0x8000 -n first -d payload uImage');
    expect(folder.dump('uImage')).toContain('os = OS_LINUX\narch = ARCH_ARM\nkind = KERNEL\n');
    folder.run(['set', 'uImage', 'name=second', 'arch=ARCH_RISCV', 'size=3', 'data=x"61 62 63"']);
    expect(folder.tool('mkimage -l uImage')).toMatch(/second[^]*RISC-V Linux Kernel/);
    folder.tool('dumpimage -T kernel -o out uImage');
    expect(`${folder.read('out')}`).toBe('abc');
  });
});

describe.skipIf(lacks('sfdisk'))('a GPT', () => {
  const withDisk = () => {
    const folder = new Folder({ 'a.img': Buffer.alloc(100 * 512) });
    folder.tool(
      'sfdisk -q --no-reread --no-tell-kernel a.img',
      'label: gpt\nfirst-lba: 34\nstart=40,size=8,name=boot\nstart=48,size=8,name=root\n',
    );
    return folder;
  };
  // With a wrong CRC, sfdisk would fall back on the table at the end of the disk, which is not edited.
  const partitions = (folder) =>
    JSON.parse(folder.tool('sfdisk --json a.img')).partitiontable.partitions.map(({ name, size }) => `${name} ${size}`);

  it('has both CRCs recomputed by set and by from-text', () => {
    const folder = withDisk();
    folder.run(['set', 'a.img', '[1].name=système']);
    folder.editText('a.img', (text) => text.replace('last_sector = 55', 'last_sector = 63'), '--fix-checksums');
    expect(partitions(folder)).toEqual(['système 8', 'root 16']);
  });

  it('has them recomputed by a merge', () => {
    const folder = withDisk();
    folder.run(['set', 'a.img', '[2].name=data', '-o', 'theirs.img']);
    folder.write('base.img', folder.read('a.img'));
    folder.run(['set', 'a.img', '[1].name=efi']);
    folder.run(['merge', 'base.img', 'a.img', 'theirs.img']);
    expect(partitions(folder)).toEqual(['efi 8', 'data 8']);
  });

  it('shows a damaged table', () => {
    const folder = withDisk();
    folder.write('a.img', folder.read('a.img').fill(1, 9000, 9001));
    expect(cli(['to-text', 'a.img'], { cwd: folder.cwd }).errors).toContain('wrong checksum: table_crc');
  });
});

describe('archives', () => {
  const NAMES = ['d', 'd/empty', 'd/link', 'd/long', 'odd'];
  const withFiles = () => {
    const folder = new Folder({ odd: 'hello' });
    mkdirSync(`${folder.cwd}/d`);
    folder.write('d/empty', '');
    folder.write('d/long', Buffer.alloc(1024).fill('x', 1000));
    symlinkSync('long', `${folder.cwd}/d/link`);
    return folder;
  };
  const namesAndSizes = (listing, sizeColumn) =>
    listing
      .trim()
      .split('\n')
      .map((line) => line.replace(/ -> .*/, '').split(/ +/))
      .map((words) => [words.at(-1), Number(words[sizeColumn])]);

  it.skipIf(lacks('tar'))('tar lists as tar lists it', () => {
    const folder = withFiles();
    folder.tool(`tar --format=ustar --no-recursion -cf a.tar ${NAMES.join(' ')}`);
    folder.dump('a.tar');
    expect(folder.rows('a.tar').map(({ name, size }) => [name, size])).toEqual(
      namesAndSizes(folder.tool('tar -tvf a.tar'), 2),
    );
  });

  it.skipIf(lacks('cpio'))('cpio lists as cpio lists it, and takes a longer file', () => {
    const folder = withFiles();
    folder.tool('cpio --quiet -o -H newc -O a.cpio', NAMES.join('\n'));
    const listed = folder.dump('a.cpio').matchAll(/^size = (\d+)$[^]*?^name = "(.*)\\x00"$/gm);
    expect([...listed].map(([, size, name]) => [name, Number(size)])).toEqual([
      ...namesAndSizes(folder.tool('cpio --quiet -tv -I a.cpio'), 4),
      ['TRAILER!!!', 0],
    ]);
    folder.editText('a.cpio', (text) =>
      text.replace('\nsize = 5\n', '\nsize = 9\n').replace('68 65 6c 6c 6f', '68 65 6c 6c 6f 20 79 6f 75'),
    );
    expect(folder.tool('cpio --quiet -i --to-stdout -I a.cpio odd')).toBe('hello you');
  });
});
