// npm run pages -- DIR...: opens each folder's report.html in headless Chromium, wide and narrow, and saves a screenshot
// of each beside it. It fails if a page asks for the network, logs an error, overflows the window or lacks a picture.
/* global document */
import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

const WIDTHS = { wide: 1200, narrow: 375 };

const folders = process.argv.slice(2);
const executablePath = process.env.PATH.split(delimiter)
  .map((folder) => join(folder, 'chromium'))
  .find(existsSync);
if (folders.length === 0 || !executablePath) {
  console.error('usage: npm run pages -- DIR..., with chromium on the PATH');
  process.exit(2);
}

function faultsInPage() {
  const { clientWidth, scrollWidth } = document.documentElement;
  const pictures = [...document.querySelectorAll('figure svg, figure img')];
  const links = [...document.querySelectorAll('nav a')].filter(({ hash }) => !document.querySelector(hash));
  return [
    ...(scrollWidth > clientWidth ? [`it is ${scrollWidth} pixels wide in a window of ${clientWidth}`] : []),
    ...(pictures.length === 0 ? ['it has no picture'] : []),
    ...pictures
      .filter((one) => one.naturalWidth === 0 || one.getBoundingClientRect().height < 10)
      .map(() => 'a picture is blank'),
    ...links.map(({ hash }) => `${hash} leads nowhere`),
  ];
}

// Chromium will not start as root with its sandbox.
const browser = await chromium.launch({ executablePath, chromiumSandbox: process.getuid() !== 0 });
for (const folder of folders) {
  for (const [name, width] of Object.entries(WIDTHS)) {
    const page = await browser.newPage({ viewport: { width, height: 900 }, offline: true });
    const faults = [];
    const address = pathToFileURL(resolve(folder, 'report.html')).href;
    page.on(
      'request',
      (request) =>
        request.url() === address || request.url().startsWith('data:') || faults.push(`it asks for ${request.url()}`),
    );
    page.on('console', (message) => faults.push(message.text()));
    await page.goto(address);
    faults.push(...(await page.evaluate(faultsInPage)));
    await page.screenshot({ path: join(folder, `report-${name}.png`), fullPage: true });
    console.log(
      `${faults.length > 0 ? 'FAIL' : 'PASS'} ${folder}, ${name}${faults.map((fault) => `\n  ${fault}`).join('')}`,
    );
    if (faults.length > 0) process.exitCode = 1;
  }
}
await browser.close();
