// λv with all its meta-programming, to funcons.
letx meaning = "hgmp-core.x" + "hgmp-eval.x" + "hgmp-quote.x" + "hgmp-share.x" in

meaning o (idx(src(meaning)) + "hgmp-ast.x")
