# Clusters each point set on stdin in two, and prints its labels and seconds as JSON. A set is a JSON list of
# numbers: n, d, the n*d values by row, then a starting label for each row.
# Mode "em" is Mclust with two clusters; "em-informed" is its EM under the prior of the paper's Gaussian study.
suppressMessages(library(mclust))
mode <- commandArgs(trailingOnly = TRUE)[1]

informed <- function(x, start) {
  d <- ncol(x)
  prior <- priorControl(shrinkage = 1, mean = rep(0, d), dof = d + 2, scale = diag(d))
  map(me(x, modelName = "VVV", z = unmap(start), prior = prior)$z)
}

answer <- function(text) {
  numbers <- scan(text = gsub("[][]", "", text), sep = ",", quiet = TRUE)
  n <- numbers[1]
  x <- matrix(numbers[2 + seq_len(n * numbers[2])], n, byrow = TRUE)
  began <- Sys.time()
  # Mclust stops when n <= d and a singular value of the centred points is exactly 0. That gives no labels.
  labels <- tryCatch(
    if (mode == "em") Mclust(x, G = 2, verbose = FALSE)$classification else informed(x, tail(numbers, n)),
    error = function(error) NULL
  )
  seconds <- as.numeric(Sys.time() - began, units = "secs")
  sprintf('{"seconds":%f,"labels":[%s]}', seconds, paste(labels[!is.na(labels)], collapse = ","))
}

sets <- strsplit(readLines("stdin", warn = FALSE), "],[", fixed = TRUE)[[1]]
cat("[", paste(vapply(sets, answer, ""), collapse = ","), "]")
