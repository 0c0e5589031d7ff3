#!/usr/bin/env perl
# Counts the trees of each line of standard input with Marpa::R2, given a grammar in NLTK's .cfg
# format. It uses the thin interface, the closest to the C library, and evaluates no tree.
#
# usage: marpa_counts.pl GRAMMAR
use strict;
use warnings;
use Marpa::R2;

my $grammar = Marpa::R2::Thin::G->new({ if => 1 });
$grammar->force_valued();
my %symbols;
sub symbol { return $symbols{ $_[0] } //= $grammar->symbol_new() }

open my $file, '<', $ARGV[0] or die "cannot read $ARGV[0]: $!\n";
while (<$file>) {
    if (/^%\s*start\s+(\S+)/) {
        $grammar->start_symbol_set(symbol($1));
    } elsif (my ($mother, $alternatives) = /^([^#\s]+)\s*->(.*)/) {
        $grammar->rule_new(symbol($mother), [ map { symbol($_) } split ' ' ]) for split /\|/, $alternatives;
    }
}
$grammar->precompute();
$grammar->throw_set(0);

sub count {
    my $recognizer = Marpa::R2::Thin::R->new($grammar);
    $recognizer->ruby_slippers_set(1);
    $recognizer->start_input();
    for my $word (@_) {
        my $terminal = $symbols{qq("$word")} // return 0;
        return 0 if $recognizer->alternative($terminal, 1, 1) != 0;
        $recognizer->earleme_complete();
    }
    my $bocage = Marpa::R2::Thin::B->new($recognizer, $recognizer->latest_earley_set()) // return 0;
    my ($trees, $count) = (Marpa::R2::Thin::T->new(Marpa::R2::Thin::O->new($bocage)), 0);
    $count++ while defined $trees->next();
    return $count;
}

print count(split ' '), "\n" while <STDIN>;
