"""The style sheets of the HTML page. Colours follow the text, so that dark themes work too."""

PAGE_STYLE = """
:root { color-scheme: light dark; }
body { margin: 0 auto; padding: 1rem; max-width: 48rem;
  font: 1.0625rem/1.5 Charter, Cambria, Georgia, serif; }
h1, h2, h3, h4, h5, h6 { line-height: 1.25; margin: 1.6em 0 0.5em; break-after: avoid; }
h1 { font-size: 1.6em; margin-top: 0.8em; }
h2 { font-size: 1.25em; }
h3, h4, h5, h6 { font-size: 1.05em; }
@media (max-width: 30rem) { body { font-size: 0.95rem; padding: 0.75rem; } }
@media print { body { font-size: 10.5pt; max-width: none; padding: 0; } }
"""

ELEMENT_STYLE = """
.symmodes { overflow-wrap: anywhere; }
.symmodes math { font-family: "Latin Modern Math", "STIX Two Math", "Cambria Math", math, serif;
  font-size: 1.08em; }
.symmodes .display { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0.6em 2em;
  margin: 0.5em 0 0.5em 1.25em; padding: 0.25em 0; overflow: auto hidden; }
.symmodes .flow { display: flex; flex-wrap: wrap; align-items: baseline; row-gap: 0.5em; }
.symmodes .flow > math, .symmodes .aligned > math { flex: none; margin-right: 0.06em; }
.symmodes .remarked { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0.4em 0.9em; }
.symmodes .unbroken { white-space: nowrap; }
.symmodes mfrac { margin: 0 0.08em; }
.symmodes .aligned { display: flex; align-items: baseline; }
.symmodes .sides { display: grid; gap: 0.6em; }
.symmodes .sides > .flow { padding-left: 1.3em; }
.symmodes .sides > .flow > :first-child { margin-left: -1.3em; }
.symmodes .remark, .symmodes .byline, .symmodes figcaption { opacity: 0.8; }
.symmodes mover[accent] > mo { padding-bottom: 0.09em; }
.symmodes .name { font-style: italic; }
.symmodes mtd { padding: 0.2em 0.45em; }
.symmodes mtable.small { font-size: 0.85em; }
.symmodes .small mtd { padding: 0.15em 0.3em; }
.symmodes mtd:first-child { padding-left: 0.1em; }
.symmodes mtd:last-child { padding-right: 0.1em; }
.symmodes mtable.numeric mtd { text-align: right; text-align: -webkit-right; }
.symmodes .row-cut { border-top: 0.05em dashed; }
.symmodes .column-cut { border-left: 0.05em dashed; }
.symmodes .square > mo, .symmodes .round > mo { display: none; }
.symmodes .square, .symmodes .round { border: solid; border-width: 0 0.07em;
  margin: 0 0.15em; padding: 0.08em 0.2em; }
.symmodes .round { border-radius: 0.45em / 50%; padding: 0.08em 0.3em; }
.symmodes .square { --serif: linear-gradient(currentColor, currentColor) no-repeat;
  background: var(--serif) 0 0, var(--serif) 100% 0, var(--serif) 0 100%, var(--serif) 100% 100%;
  background-size: 0.25em max(1px, 0.06em); -webkit-print-color-adjust: exact; print-color-adjust: exact; }
.symmodes table { border-collapse: collapse; border: solid; border-width: 1px 0; overflow-wrap: normal; }
.symmodes th, .symmodes td { padding: 0.25em 0.7em; text-align: left; }
.symmodes th { border-bottom: 1px solid #8888; font-weight: 600; }
.symmodes td.numeric, .symmodes th.numeric { text-align: right; }
.symmodes details { margin: 0.7em 0; padding-left: 0.8em; border-left: 2px solid #8886; }
.symmodes summary { cursor: pointer; font-style: italic; }
.symmodes figure { margin: 1em 0; text-align: center; break-inside: avoid; }
.symmodes img { max-width: 100%; background: white; }
.symmodes .answer { margin: 1.5em 0; padding: 0.6em 1em; border: 1px solid; border-radius: 0.3em; }
.symmodes .answer > :first-child { margin: 0; font-size: 1em; }
.symmodes .narrow { display: none; }
@media screen and (max-width: 46rem) {
  .symmodes .wide { display: none; }
  .symmodes .narrow { display: block; }
}
@media (max-width: 30rem) {
  .symmodes .display { margin-left: 0; }
  .symmodes .aligned { flex-wrap: wrap; row-gap: 0.5em; }
  .symmodes .answer { padding: 0.5em; }
}
@media print {
  .symmodes .display { overflow: visible; }
  .symmodes .answer, .symmodes .flow > math { break-inside: avoid; }
  .symmodes details::details-content { content-visibility: visible; }
  .symmodes summary { list-style: none; break-after: avoid; }
}
"""
