// The HTML view in a real browser, on local files.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { cliOk, ROOT } from '../helpers/cli.js';
import { lacks, runTool, scratch } from '../helpers/tools.js';
import { fileArguments } from './helpers.js';

const DEVICE = `${ROOT}samples/device-config/device.bin`;
const INVENTORY = `${ROOT}samples/inventory/inventory.bin`;

describe.skipIf(lacks('chromium'))('the HTML view', () => {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: `${runTool('which', ['chromium'])}`.trim() });
  });
  afterAll(() => browser?.close());

  /** Any error, breach of the page's policy or request for another file fails the test. */
  async function open(args, { hash = '', ...options } = {}) {
    const file = join(scratch(), 'page.html');
    cliOk(['to-text', ...args, '--format', 'html', '-o', file]);
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, offline: true, ...options });
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => faults.push(message.text()));
    page.on('request', (request) => request.isNavigationRequest() || faults.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(pathToFileURL(file) + hash);
    return page;
  }

  const selectedRow = (page) => page.textContent('#tree [aria-selected=true] .content');
  const litBytes = async (page, how) => (await page.locator(`.digits .${how}`).allTextContents()).join(' ');
  const row = (page, name) => page.locator('#tree .row', { has: page.getByText(name, { exact: true }) }).first();
  const press = async (page, ...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };

  it('shows every byte, and lights up bytes and members from either side', async () => {
    const page = await open([DEVICE]);
    const shown = await page.locator('.digits [data-byte]').allTextContents();
    expect(shown.join('')).toBe(readFileSync(DEVICE).toString('hex'));
    await row(page, 'port').click();
    expect(await litBytes(page, 'selected')).toBe('50 00');
    await row(page, 'net').hover();
    expect(await litBytes(page, 'hovered')).toBe('02 00 5e 10 00 01 50 00');
    await page.hover('.digits [data-byte="37"]');
    expect(await page.textContent('#tree .hovered .content')).toBe('baud115200');
    expect(await page.textContent('#status')).toContain('4 bytes at 0x24, offset 36');
    await page.click('.letters [data-byte="5"]');
    expect(await selectedRow(page)).toBe('name"Pump 1"');
  });

  it('searches by name, value and offset', async () => {
    const page = await open([`${ROOT}samples/student/students.bin`]);
    const find = async (query) => {
      await page.fill('#search', query);
      return [await page.textContent('#hits'), await selectedRow(page)];
    };
    expect(await find('gpa')).toEqual(['1 of 3', expect.stringMatching(/^GPA/)]);
    await press(page, 'Shift+Enter');
    expect([await page.textContent('#hits'), await selectedRow(page)]).toEqual(['3 of 3', 'GPA2.7']);
    expect(await find('0x1')).toEqual(['1 of 1', expect.stringMatching(/^lname/)]);
    expect(await find('2.7')).toEqual(['1 of 1', 'GPA2.7']);
    expect(await find('GPA = 2.7')).toEqual(['1 of 1', 'GPA2.7']);
    expect((await find('GPA = 2'))[0]).toBe('not found');
  });

  it('works from the keyboard alone', async () => {
    const page = await open([DEVICE]);
    await press(page, 'ArrowDown', 'ArrowDown', 'ArrowDown', 'ArrowLeft', 'ArrowDown');
    expect(await selectedRow(page)).toBe('flags');
    expect(await row(page, 'net').textContent()).toContain('port = 80');
    await press(page, 'End');
    expect(await selectedRow(page)).toBe('crc0x260385c9');
    await press(page, 'Shift+Tab', 'Home', 'ArrowDown', ...Array(10).fill('ArrowRight'));
    expect(await selectedRow(page)).toBe('port80');
    await press(page, '/', 'b', 'a', 'u', 'd', 'Escape', 'ArrowDown');
    expect(await selectedRow(page)).toBe('stop_bits1');
  });

  it('follows pointers, and comes back', async () => {
    const page = await open([INVENTORY]);
    await row(page, 'items').getByRole('link').click();
    await expect.poll(() => selectedRow(page)).toBe('item @jdeygc');
    await press(page, 'ArrowDown', 'Enter');
    await expect.poll(() => litBytes(page, 'selected')).toBe('4d 33 20 73 63 72 65 77 00');
    await page.goBack();
    await expect.poll(() => selectedRow(page)).toMatch(/^name"M3 screw"/);
  });

  it('opens at the offset after the #', async () => {
    expect(await selectedRow(await open([DEVICE], { hash: '#0x1b' }))).toBe('port80');
  });

  it('has a light and a dark theme', async () => {
    const page = await open([DEVICE], { colorScheme: 'dark' });
    const paper = () => page.locator('body').evaluate((body) => globalThis.getComputedStyle(body).backgroundColor);
    expect(await paper()).toBe('rgb(21, 24, 29)');
    await page.click('#theme');
    expect(await paper()).toBe('rgb(255, 255, 255)');
  });

  it('keeps strings and the name of the file as text', async () => {
    const text = '</script><!--<script><img src=x>&amp;';
    const page = await open(fileArguments('struct s { char t[64]; };', Buffer.from(text.padEnd(64, '\0')), '<b>&.bin'));
    expect(await row(page, 't').locator('.value').textContent()).toBe(`"${text}"`);
    expect([await page.title(), await page.textContent('h1')]).toEqual(['<b>&.bin', '<b>&.bin']);
    expect(await page.locator('img, b').count()).toBe(0);
  });

  it('marks a wrong checksum and a record that does not fit, and says why', async () => {
    const args = fileArguments('struct s { uint8_t a, b, sum; };', Buffer.from([1, 2, 9, 7]));
    const page = await open([...args, '--hint', 's.sum checksum=sum8(a..b)']);
    expect(await litBytes(page, 'wrong')).toBe('09');
    expect(await row(page, 'sum').textContent()).toContain('wrong checksum: should be 0x03');
    expect(await page.textContent('#warnings')).toContain('1 byte left over');
    expect(await page.textContent('#tree')).toContain('s that does not fit');
  });

  it('says so when there is nothing to show', async () => {
    expect(await (await open(fileArguments('struct s { int a; };', ''))).textContent('#status')).toContain('no bytes');
  });

  it.each([
    ['small records', 'struct s { uint32_t id; uint16_t a, b; };', '[131071] s'],
    ['one array', 'struct s { struct { uint32_t id; uint16_t a, b; } all[131072]; };', '[0] s'],
  ])('draws only what is in sight of 1 MiB of %s', async (_, header, last) => {
    const ids = Uint32Array.from({ length: 1 << 18 }, (_, index) => (index % 2 === 0 ? index / 2 : 0));
    const page = await open(fileArguments(header, ids));
    await page.fill('#search', 'id = 131071');
    expect(await litBytes(page, 'selected')).toBe('ff ff 01 00');
    expect(await page.textContent('#status')).toMatch(/at 0xffff8/);
    expect(await page.textContent('#status')).toContain(last);
    expect(await page.locator('#tree [aria-selected=true]').boundingBox()).toMatchObject({ height: 22 });
    expect(await page.locator('*').count()).toBeLessThan(2000);
  });
});
