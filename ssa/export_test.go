package ssa

// BuilderByFrontiers returns a builder that treats every variable as long-lived.
func BuilderByFrontiers[Value any]() *Builder[Value] { return &Builder[Value]{alwaysByFrontiers: true} }
