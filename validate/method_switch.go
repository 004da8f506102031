package validate

func switchMethods() []method { return nil }
