package reproduce

func wong() map[string]item {
	return map[string]item{"figure-10": {evaluate: func(s *sheet) {
		p := s.solved("terabit", "links.trunk.channels=16", "links.trunk.inputs=64", "sources.flows.count=6400").one()
		s.value("peb-tcp K=16", p.formula("peb-tcp", "trunk.utilization"))
	}}}
}
