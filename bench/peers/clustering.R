# Reads a JSON list of tables (lists of rows) from stdin, and writes Mclust's labels and seconds for each.
# The first argument is the number of clusters, or "auto" to let BIC choose from 1 to 9.
suppressMessages(library(mclust))
wanted <- commandArgs(trailingOnly = TRUE)[1]
counts <- if (wanted == "auto") 1:9 else as.integer(wanted)
# One singular covariance model can stop Mclust altogether. It then chooses among the models that do not.
mixture <- function(x) {
  attempt <- function(models) {
    tryCatch(Mclust(x, G = counts, modelNames = models, verbose = FALSE), error = function(error) NULL)
  }
  fit <- attempt(NULL)
  if (is.null(fit)) attempt(Filter(function(model) !is.null(attempt(model)), mclust.options("emModelNames"))) else fit
}
text <- paste(readLines("stdin", warn = FALSE), collapse = "")
answers <- sapply(strsplit(text, "]],[[", fixed = TRUE)[[1]], USE.NAMES = FALSE, FUN = function(table) {
  rows <- strsplit(table, "],[", fixed = TRUE)[[1]]
  x <- do.call(rbind, lapply(strsplit(gsub("[][]", "", rows), ","), as.numeric))
  set.seed(1)
  seconds <- system.time(fit <- mixture(x))[["elapsed"]]
  sprintf('{"labels":[%s],"seconds":%f}', paste(fit$classification, collapse = ","), seconds)
})
cat("[", paste(answers, collapse = ","), "]")
