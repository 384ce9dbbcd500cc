// Sets a redline on US Letter. All text comes as JSON from rulebook/render/pdf/, and is never evaluated.
// The PDF reader relies on the keyword, and on every word but the running ones being in a paragraph, heading or cell.
#let paper = json(bytes(sys.inputs.paper))
#let quiet = rgb("555555")
#let hairline = 0.4pt + rgb("999999")
#let change-bar = 1.2pt + rgb("333333")
#let step = paper.step * 1em
#let heavy = if paper.bold_is_a_mark { "regular" } else { "bold" }

#set document(title: paper.title, author: paper.author, keywords: paper.keyword)
#set text(
  font: ("Libertinus Serif", "New Computer Modern", "New Computer Modern Math"),
  size: paper.size * 1pt,
  hyphenate: false,
  overhang: false,
)
#set par(leading: 0.62em, spacing: 1.1em, linebreaks: "simple")
#set page(
  paper: "us-letter",
  margin: (x: (8.5in - paper.width * 1pt) / 2, top: 1.1in, bottom: 1in),
  header: context if here().page() > 1 { text(9pt, quiet, paper.head) },
  footer: context align(center, text(9pt, quiet)[Page #here().page() of #counter(page).final().first()]),
)
#show heading: set text(size: paper.size * 1pt, weight: heavy)

#let lined(draw, offsets, body) = offsets.fold(body, (body, offset) => draw(offset: offset, stroke: 0.05em, body))

#let run(it) = {
  if type(it) == str { return it }
  let (marks, body) = (it.marks, it.text)
  if "bold" in marks { body = text(weight: "bold", body) }
  if "italic" in marks { body = text(style: "italic", body) }
  if "underline" in marks {
    body = lined(underline.with(evade: false), if "double" in marks { (0.1em, 0.23em) } else { (0.15em,) }, body)
  }
  if "strike" in marks { body = lined(strike, if "double" in marks { (-0.17em, -0.31em) } else { (-0.24em,) }, body) }
  if "blank" in marks { body = highlight(fill: rgb("fff0a0"), body) }
  // This changes nothing on the page. It has each word shaped alone, and so tagged in the order of reading.
  if "backward" in marks { body = text(spacing: 101%, body) }
  if it.colour == none { body } else { text(rgb(it.colour), body) }
}

#let runs(items) = items.map(run).join()

// The space after a label is a real one, so that the text can be copied and read back.
#let hung(label, width) = {
  label
  " "
  context h(calc.max(0.15em.to-absolute(), (width - 0.25em).to-absolute() - measure(label).width))
}

#let barred(it, indent: 0em, ..settings, body) = block(
  width: 100%,
  inset: (left: indent),
  outset: (left: 14pt, y: 0.25em),
  stroke: if it.changed { (left: change-bar) },
  ..settings,
  body,
)

#let legend = par(text(10pt, paper.legend))

#let title(it) = barred(it, sticky: true, above: (2.2em, 2em, 1.7em).at(it.depth), below: 1.1em, {
  set align(if it.depth < 2 { center } else { left })
  let words = if it.label == () { runs(it.runs) } else { runs(it.label) + " " + runs(it.runs) }
  heading(level: it.level, bookmarked: true, text(it.scale * 1em, words))
})

#let paragraph(it) = barred(
  it,
  indent: it.depth * step,
  sticky: it.role == "line",
  above: if it.close { 0.62em } else { 1.3em },
  below: 0.62em,
  if it.role == "omission" {
    align(center, par(runs(it.runs)))
  } else if it.label == () {
    par(runs(it.runs))
  } else {
    par(hanging-indent: step, hung(runs(it.label), step) + runs(it.runs))
  },
)

#let ruled(it) = block(above: 1.3em, below: 1.4em, {
  set text(it.size * 1pt)
  table(
    columns: it.widths.map(width => width * 1em),
    inset: (x: paper.padding * 1em, top: 0.55em, bottom: 0.65em),
    stroke: hairline,
    ..for row in it.rows {
      row.cells.enumerate().map(((index, cell)) => table.cell(
        colspan: if index + 1 == row.cells.len() { it.widths.len() - index } else { 1 },
        breakable: row.tall,
        stroke: if row.changed and index == 0 { (left: change-bar) } else { (:) },
        runs(cell),
      ))
    },
  )
})

#let front(it) = {
  par(text(10pt, quiet, tracking: 0.06em, smallcaps(it.kicker)))
  block(above: 1em, below: 1.3em, heading(level: 1, text(19pt, it.title)))
  set text(10.5pt)
  set par(spacing: 0.8em)
  for (name, value) in it.facts { par(hanging-indent: 7em, hung(text(quiet, name), 7em) + value) }
  for caution in it.cautions {
    block(width: 100%, fill: rgb("fff4dc"), stroke: (left: 2.5pt + rgb("c77700")), inset: 9pt, above: 1.2em, par(caution))
  }
  set par(spacing: 1.05em)
  v(0.6em)
  for words in it.summary { par(words) }
  block(width: 100%, stroke: (y: hairline), inset: (y: 9pt), above: 1.4em, below: 2em, legend)
}

#if paper.front != none { front(paper.front) }
#for it in paper.body {
  if it.at("new_page", default: false) { pagebreak(weak: true) }
  if it.role == "table" {
    ruled(it)
  } else if it.role == "legend" {
    block(width: 100%, above: 1.2em, below: 1.4em, sticky: true, align(center, legend))
  } else if it.role == "heading" {
    title(it)
  } else {
    paragraph(it)
  }
}
