// The report as one HTML page. A description's text enters it only within deflated blocks, and as the title.
import { deflateSync, strToU8 } from 'fflate';
import { render } from '../emit/render';
import { REPORT_SCRIPT } from '../emit/templates.compiled';
import { printable } from '../source/diagnostic';
import type { Blocks } from './model';

/** Node's own zlib would be quicker, but its bytes differ between builds and processors. */
const packed = (data: unknown): string =>
  Buffer.from(deflateSync(strToU8(JSON.stringify(data)), { level: 4 })).toString('base64');

export const formatReport = (title: string, totals: string, blocks: Blocks): string =>
  render('report.html', {
    title: printable(title),
    totals,
    blocks: Object.entries(blocks).map(([name, data]) => ({ name, data: packed(data) })),
    script: REPORT_SCRIPT,
  });
