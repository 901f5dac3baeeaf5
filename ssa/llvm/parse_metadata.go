package llvm

import (
	"github.com/idom-go/idom/ssa/llvm/internal/fault"
	"github.com/idom-go/idom/ssa/llvm/internal/lex"
	"github.com/idom-go/idom/ssa/llvm/internal/mdsyntax"
)

func (r *reader) atMetadata() bool {
	return r.Tok == '!' || r.Tok == lex.MetaID || r.Tok == lex.MetaName
}

// skipMetadata consumes a reference to a node, a node or a metadata string.
func (r *reader) skipMetadata() {
	r.checkReference()
	switch first := r.Tok; {
	case r.Accept(lex.MetaID):
	case !r.Accept(lex.MetaName) && !r.Accept('!'):
		r.Expected("metadata")
	case first == '!' && r.Accept(lex.String):
	case first == '!' && r.Tok == '{', first == lex.MetaName && r.Tok == '(':
		r.SkipGroup(r.checkInsideConstant)
	default:
		r.Expected("the fields of a metadata node")
	}
}

// nodeRef consumes the number of a node, or a node that is written in place.
func (p *parser) nodeRef() nodeID {
	const emptyExpression = "!DIExpression()" // as nearly every debug record has it
	start := p.Start
	switch {
	case p.Tok == lex.MetaID:
		if id := p.mod.nodes.idOf(p.Num); p.mod.nodes.start(id) != 0 {
			p.Next()
			return id
		}
	case p.bodyState != nil && p.LookingAt(emptyExpression):
		if p.emptyExpression == 0 {
			p.emptyExpression = p.mod.nodeInPlace(emptyExpression)
		}
		p.Seek(start + len(emptyExpression))
		return p.emptyExpression
	}
	p.skipMetadata()
	return p.mod.nodeInPlace(p.Since(start))
}

func (p *parser) attach(v *Value, kind string, id nodeID) {
	if kind == "dbg" {
		v.location = id
	} else {
		p.attached = append(p.attached, attachment{kind: kind, node: id})
	}
}

// endAttachments gives v the list that is in p.attached.
func (p *parser) endAttachments(v *Value) {
	// Most lists repeat a recent one.
	recent := &p.recentLists[uint32(p.attached[0].node)%uint32(len(p.recentLists))]
	if !(*recent).equals(p.attached) {
		*recent = linked(p.attached)
	}
	v.attachments = *recent
}

func (a *attachment) equals(items []attachment) bool {
	for _, item := range items {
		if a == nil || a.node != item.node || a.kind != item.kind {
			return false
		}
		a = a.next
	}
	return a == nil
}

// nodeInPlace returns the node that is written as text, where it is used.
func (m *Module) nodeInPlace(text string) nodeID {
	t := &m.nodes
	t.mu.Lock()
	id := t.inPlace[text]
	t.mu.Unlock()
	if id != 0 {
		return id
	}
	n := m.decodeNodeAt(text, 0)
	n.inPlace, n.text = true, text
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.inPlace[text] == 0 {
		t.inPlace[text] = t.addLocked(n)
	}
	return t.inPlace[text]
}

func (m *Module) decodeNode(id nodeID) *node {
	if m.nodes.start(id) == 0 {
		return noNode
	}
	n := m.decodeNodeAt(m.src, m.nodes.start(id))
	n.distinct = m.isDistinct(id)
	return n
}

// decodeNodeAt decodes the node at a position in text. The skim did not look inside, so it may be malformed.
func (m *Module) decodeNodeAt(text string, pos int) *node {
	kind, fields := mdsyntax.KindAt(text, pos), make([]MDField, 0, 16)
	ok := mdsyntax.Read(text, pos, func(item mdsyntax.Item) bool {
		fields = append(fields, MDField{item.Name, m.itemValue(item, kind == "")})
		return true
	})
	if !ok {
		return &node{malformed: true}
	}
	n := newNode(kind, append([]MDField(nil), fields...))
	n.isInput = true
	return n
}

func (m *Module) itemValue(item mdsyntax.Item, inTuple bool) any {
	switch item.Form {
	case mdsyntax.Null:
		return nil
	case mdsyntax.Ref:
		if id := m.nodes.idOf(item.Number); id != 0 {
			return id
		}
		return m.nodeInPlace(item.Text) // it is undefined, and so malformed
	case mdsyntax.InPlace:
		return m.nodeInPlace(item.Text)
	case mdsyntax.Int:
		return int64(item.Number)
	case mdsyntax.Bool:
		return item.Number != 0
	case mdsyntax.String:
		return item.Text
	case mdsyntax.MDString:
		if inTuple {
			return item.Text
		}
		return mdString(item.Text)
	case mdsyntax.List:
		return mdList(m.decodeNodeAt(item.Text, 0).fields)
	case mdsyntax.Constant:
		if c := m.nodeConstant(item.Text); c != nil {
			return c
		}
	}
	return Keyword(item.Text)
}

// nodeConstant returns the constant that text spells, type and all, or nil. Nodes have few different ones.
func (m *Module) nodeConstant(text string) *Value {
	t := &m.nodes
	t.mu.Lock()
	c := t.constants[text]
	t.mu.Unlock()
	if c != nil {
		return c
	}
	if c = m.readConstant(text); c != nil {
		t.mu.Lock()
		defer t.mu.Unlock()
		t.constants[text] = c
	}
	return c
}

func (m *Module) readConstant(text string) (c *Value) {
	fault.Catch(func() {
		p := m.constantParser(text, 0)
		if whole := p.typedConstant(); p.Tok == lex.EOF {
			c = whole
		}
	})
	return c
}

// nodeSpan returns where the body of a node is in the source.
func (m *Module) nodeSpan(id nodeID) span {
	start := m.nodes.start(id)
	l := lex.At(m.src, start)
	l.Next()
	brackets := lex.BracketFinder{Src: m.src[l.Start:]} // the skim has found that it closes
	return span{start, l.Start + brackets.PastGroup(0)}
}
