package view

// A style is the look of a block, an edge or a loop, and its entry in the legend.
// Edges differ in their line as well as their colour, for those who print the
// picture or cannot tell the colours apart.
type style struct {
	Meaning string `json:"meaning"`
	Color   string `json:"color"`
	Fill    string `json:"fill,omitempty"`   // of a block or a loop
	Sample  string `json:"sample,omitempty"` // an edge, as the legend shows it

	attributes string // in DOT, besides the colours
	// upward edges are laid out in reverse, which keeps a header above its loop.
	upward bool
}

const (
	ink    = "#1f2937"
	slate  = "#64748b"
	silver = "#a3adba"
	blue   = "#2563eb"
	red    = "#dc2626"
	amber  = "#c2710c"
	white  = "#ffffff"
)

var (
	plainBlock       = &style{Color: slate, Fill: white}
	loopHeader       = &style{Meaning: "loop header", Color: blue, Fill: "#dbeafe", attributes: "penwidth=1.6"}
	irreducibleEntry = &style{Meaning: "irreducible entry", Color: red, Fill: "#fecaca", attributes: "penwidth=2.4"}
	unreachableBlock = &style{Meaning: "unreachable", Color: slate, Fill: "#e5e7eb", attributes: `style="rounded,filled,dashed" fontcolor="#6b7280"`}
	virtualBlock     = &style{Meaning: "virtual block", Color: ink, Fill: ink, attributes: "shape=ellipse fontcolor=white"}

	naturalLoop     = &style{Meaning: "loop", Color: "#93b4f0", Fill: "#f1f6ff", attributes: `style="rounded,filled"`}
	irreducibleLoop = &style{Meaning: "irreducible loop", Color: "#ef8f8f", Fill: "#fff3f2", attributes: `style="rounded,filled,dashed"`}

	plainEdge         = &style{Color: slate}
	unreachableEdge   = &style{Color: silver, attributes: "style=dotted"}
	backEdge          = &style{Meaning: "back edge", Color: blue, Sample: "- - →", attributes: "style=dashed penwidth=1.6", upward: true}
	irreducibleEdge   = &style{Meaning: "edge into an irreducible loop", Color: red, Sample: "——→", attributes: "penwidth=2.4"}
	dominatorEdge     = &style{Meaning: "immediately dominates", Color: slate, Sample: "——→", attributes: "weight=4"}
	postDominatorEdge = &style{Meaning: "immediately post-dominates", Color: slate, Sample: "——→"}
	dependenceEdge    = &style{Meaning: "controls", Color: slate, Sample: "——→"}
	backJEdge         = &style{Meaning: "back J-edge", Color: blue, Sample: "- - →", attributes: "style=dashed weight=0", upward: true}
	// Cross edges take no part in ranking, so that a row is a level of the tree.
	crossJEdge = &style{Meaning: "cross J-edge", Color: amber, Sample: "· · · →", attributes: "style=dotted penwidth=1.2 constraint=false"}
)

var legendOrder = []*style{
	naturalLoop, loopHeader, irreducibleLoop, irreducibleEntry, unreachableBlock, virtualBlock,
	dominatorEdge, postDominatorEdge, dependenceEdge, backEdge, irreducibleEdge, backJEdge, crossJEdge,
}

func (l loopBox) style() *style {
	if l.Natural {
		return naturalLoop
	}
	return irreducibleLoop
}
