module github.com/idom-go/idom

go 1.26
