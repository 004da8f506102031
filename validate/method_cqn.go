package validate

func cqnMethods() []method { return nil }
