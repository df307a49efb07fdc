/** Builds the fixtures again: `node test/elf/make-fixtures.js`. */
import { execSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const LINK = '-nostdlib -Wl,-e,poll_adc,--build-id,-z,max-page-size=16,-z,common-page-size=16,-z,norelro';
const BUILDS = {
  'x86_64.elf': `x86_64-linux-gnu-gcc -gdwarf-5 -static ${LINK} -Wl,-z,noseparate-code`,
  'firmware.elf': `arm-none-eabi-gcc -gdwarf-4 -gz=zlib -mthumb ${LINK} -Wl,-Ttext=0x8000000,-Tdata=0x20000000`,
  'powerpc.o': 'powerpc-linux-gnu-gcc -gdwarf-4 -c',
  's390x.o': 'clang --target=s390x-linux-gnu -gdwarf-5 -c',
  'i386.so': `clang --target=i686-linux-gnu -gdwarf-5 -fuse-ld=lld -shared -fPIC ${LINK}`,
  'c++.o': 'x86_64-linux-gnu-g++ -gdwarf-4 -fdebug-types-section -c',
};

const folder = fileURLToPath(new URL('fixtures', import.meta.url));
for (const [name, command] of Object.entries(BUILDS)) {
  execSync(`${command} -fdebug-prefix-map="$PWD"=. sample.c -o ${name}`, { cwd: folder, stdio: 'inherit' });
  chmodSync(join(folder, name), 0o644);
}
