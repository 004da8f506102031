package validate

func gpsMethods() []method { return nil }
