// Fills a form with pdf.js, the viewer of Firefox, and saves it as Firefox does.
//
//   npm install --prefix FOLDER pdfjs-dist
//   node fill_with_pdfjs.mjs FOLDER blank.pdf values.json filled.pdf
//
// values.json maps field names to text, or to "/b" and "/Yes" for buttons.
import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

const [folder, blank, valuesFile, filled] = process.argv.slice(2);

// pdf.js wants this browser class when it loads, but uses it only to draw.
globalThis.DOMMatrix ??= class {};
const library = resolve(folder, "node_modules/pdfjs-dist");
const pdfjs = await import(pathToFileURL(`${library}/legacy/build/pdf.mjs`));

const values = JSON.parse(readFileSync(valuesFile, "utf8"));
const pdf = await pdfjs.getDocument({
  data: new Uint8Array(readFileSync(blank)),
  standardFontDataUrl: `${library}/standard_fonts/`,
}).promise;
for (let number = 1; number <= pdf.numPages; number++) {
  for (const widget of await (await pdf.getPage(number)).getAnnotations()) {
    let value = values[widget.fieldName];
    if (value === undefined) continue;
    if (widget.radioButton) value = value === `/${widget.buttonValue}`;
    if (widget.checkBox) value = value === `/${widget.exportValue}`;
    pdf.annotationStorage.setValue(widget.id, { value });
  }
}
writeFileSync(filled, await pdf.saveDocument());
console.log(`Filled with pdf.js ${pdfjs.version}`);
